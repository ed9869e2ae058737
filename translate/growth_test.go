package translate_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// closedReplies has a closed reply channel for each request, chosen beside one stop channel.
const closedReplies = `
def server(requests) =
  let (n, reply) = take requests in
  give (n + 1) reply;
  close(reply);
  server(requests)

def ask(requests, stop, n) =
  let reply = newCh(1) in
  give (n, reply) requests;
  choose { take reply as v -> v - n | STOP -> 0 }

def client(requests, stop, n, sum) =
  if n == 0 then sum else client(requests, stop, n - 1, sum + ask(requests, stop, n))

def main =
  let (requests, stop) = (newCh, newCh(0)) in
  fork server(requests);
  client(requests, stop, COUNT, 0)
`

func TestClosedChannelsDoNotSlowTidyActorsDown(t *testing.T) {
	stops := []string{"closed stop", `give "another type" stop`, "closed stop -> 0 | after 1000"}
	for _, to := range []translate.Target{translate.TidyActors, translate.TidyActorsWait} {
		for _, stop := range stops {
			steps := func(requests int) int {
				text := strings.NewReplacer("STOP", stop, "COUNT", fmt.Sprint(requests)).Replace(closedReplies)
				out := translated(t, checked(t, text, syntax.Channels), to)
				p, err := compile.File(checked(t, out.Text, out.Calculus))
				if err != nil {
					t.Fatal(err)
				}
				ran, err := machine.Run(t.Context(), p, machine.Options{})
				if err != nil || ran.Outcome.String() != fmt.Sprint(requests) {
					t.Fatalf("to %s, with %q: got %v, %v", to, stop, ran, err)
				}
				return ran.Steps
			}
			few := steps(100)
			many := steps(1000)
			t.Logf("to %s, with %q: %d steps, and then %d", to, stop, few, many)
			if many > 13*few {
				t.Errorf("to %s, with %q: ten times the requests take %d times the steps", to, stop, many/few)
			}
		}
	}
}
