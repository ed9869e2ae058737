package suite_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/suite"
	"github.com/metaphor/metaphor/syntax"
)

func testsOf(text string) []suite.Test {
	return suite.Tests(check.File(syntax.Parse(text, syntax.Channels), nil))
}

func TestWhatIsATestAndWhichLinesAreItsOwn(t *testing.T) {
	for text, want := range map[string]string{
		"def testA() = 1\ndef test_b() = 1\ndef test1() = 1\ndef testÉ() = 1":                "testA[] test_b[] test1[] testÉ[]",
		"def test() = 1\ndef testing() = 1\ndef testA = 1\ndef testB(x) = 1\ndef main = 1":   "",
		"// outcome: 1\n// Why.\n//outcome:( 2,3 ) // rare\ndef testA() = 1":                 "testA[1|( 2 , 3 )]",
		"// outcome: 1\r\n// outcome: 2\r\ndef testA() = 1\r\n":                              "testA[1|2]",
		"def testA(): !Int. end = testA()\ndef testB(): Int = 1":                             "testB[]",
		"//\u00a0outcome\u00a0:\u00a01\ndef testA() = 1":                                     "testA[1]",
		"// Outcome: Some(-1)\n// outcomes: stuck\ndef testA() = 1":                          "testA[Some ( - 1 )|stuck]",
		"// Outcome: the list is sorted.\n// Outcomes:\ndef testA() = 1":                     "testA[]",
		"// outcome: 1\n\ndef testA() = 1":                                                   "main[1] testA[]",
		"def main = 1 // outcome: 1\ndef testA() = 1":                                        "main[1] testA[]",
		"// outcome: 1\ndef testA() =\n  // outcome: 2\n  1\ndef main = 2":                   "testA[1] main[2]",
		"// outcome: 1\ndef helper() = 1\ndef main = \"// outcome: 2\" // the outcome: none": "main[1]",
		`def main = 1 // outcome: prints ["a  // ]"] 1`:                                      `main[prints [ "a  // ]" ] 1]`,
	} {
		var got []string
		for _, test := range testsOf(text) {
			var keys []string
			for _, o := range test.Outcomes {
				keys = append(keys, o.Key())
			}
			got = append(got, fmt.Sprintf("%s[%s]", test.Name, strings.Join(keys, "|")))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q has %q, want %s", text, got, want)
		}
	}
}

func TestTheCommentOnTimeOuts(t *testing.T) {
	for comment, want := range map[string]bool{
		"// timeouts: last":            true,
		"//\u00a0Timeout: last // why": true,
		"// timeouts: last a second":   false,
	} {
		if got := testsOf(comment + "\r\ndef testA() = 1")[0].TimeoutsLast; got != want {
			t.Errorf("%q gives %v", comment, got)
		}
	}
}

// Any text can be read. An outcome that has it as a string is read back from a comment, and differs from one that has more.
func FuzzOutcomeComments(f *testing.F) {
	f.Add("// outcome: prints [\"a\"] stuck with a fault\ndef testA() = 1 // leak")
	f.Add("\"] // \\\r\u2028\u00a0\xff")
	f.Add("//outcome:\v\u0085 1")
	f.Fuzz(func(t *testing.T, text string) {
		for _, test := range testsOf(text) {
			for _, o := range test.Outcomes {
				if !strings.Contains(text[o.Span.Start:o.Span.End], o.Text) || suite.ReadOutcome(o.Text).Key() != o.Key() {
					t.Errorf("%q is not what its comment says", o.Text)
				}
			}
		}

		outcome := schedule.Outcome{Output: []string{text}, Finished: true, Value: schedule.Quote(text)}
		tests := testsOf("// outcome: " + outcome.String() + "\ndef testA() = 1")
		if len(tests) != 1 || len(tests[0].Outcomes) != 1 {
			t.Fatalf("got %+v", tests)
		}
		read := tests[0].Outcomes[0]
		if read.Key() != suite.ReadOutcome(outcome.String()).Key() || read.Ending() != outcome.Value {
			t.Errorf("%s is read as %s", outcome, read.Key())
		}
		outcome.Output[0] += " "
		if read.Key() == suite.ReadOutcome(outcome.String()).Key() {
			t.Errorf("%s is taken for %s", outcome, read.Text)
		}
	})
}
