package ide

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/metaphor/metaphor/syntax"
)

// shops is about that many lines of clients and servers. They are the same text with sessions and with
// ordinary channels, but for their types.
func shops(lines int, sessions bool) string {
	declared, client, server := "type Shop = Buy(Int) | Pay(Int) | Leave\n", "ChanRef(Shop)", "ChanRef(Shop)"
	if sessions {
		declared, client, server = "type Shop = !{ Buy(Int). Shop | Pay(Int). Shop | Leave. end }\n", "Shop", "Dual(Shop)"
	}
	var b strings.Builder
	b.WriteString(declared)
	for i := range lines / 13 {
		fmt.Fprintf(&b, `
def serve%[1]d(s: %[3]s, owed) =
  case take s {
  | Buy(n) -> serve%[1]d(s, owed + n)
  | Pay(n) -> serve%[1]d(s, owed - n)
  | Leave -> owed
  }

def client%[1]d(c: %[2]s) =
  give Buy(%[1]d) c;
  give Pay(%[1]d) c;
  give Leave c

`, i, client, server)
	}
	return b.String()
}

// editor returns a function that makes a new edit in a body, and says how long parsing and checking took.
func editor(b *testing.B, text string) func(n int) time.Duration {
	r := checked(text, syntax.Channels)
	at := len(text)/2 + strings.Index(text[len(text)/2:], "give Pay(") + len("give Pay(")
	return func(n int) time.Duration {
		changed, start := fmt.Sprint(text[:at], n, " + ", text[at:]), time.Now()
		r = finished(Recheck(b.Context(), r, changed))
		took := time.Since(start)
		if !r.OK() {
			b.Fatal(r.Diagnostics[0].Message)
		}
		return took
	}
}

// BenchmarkEditWithProtocols edits the two files in turns, so that a machine's wandering speed affects both alike.
func BenchmarkEditWithProtocols(b *testing.B) {
	median := func(times []time.Duration) float64 {
		slices.Sort(times)
		return float64(times[len(times)/2].Microseconds())
	}
	for _, lines := range []int{1_000, 10_000, 100_000} {
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			editWithout, editWith := editor(b, shops(lines, false)), editor(b, shops(lines, true))
			var without, with []time.Duration
			for n := 0; b.Loop(); n++ {
				without, with = append(without, editWithout(n)), append(with, editWith(n))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(median(without), "µs-without")
			b.ReportMetric(median(with), "µs-with")
		})
	}
}
