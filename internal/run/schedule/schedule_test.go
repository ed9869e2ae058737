package schedule_test

import (
	"slices"
	"testing"

	"github.com/metaphor/metaphor/internal/run/schedule"
)

// FuzzParse holds that whatever is read is written in a way that reads the same.
func FuzzParse(f *testing.F) {
	for _, text := range []string{"default", "", "0x3.1.2r", "1a2+3tx999999999", "999999999a99999999", "1..2", "0x0", "-1", "1+"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		read, err := schedule.Parse(text)
		if err != nil {
			if len(err.Error()) > 400 {
				t.Errorf("the message is too long: %v", err)
			}
			return
		}
		if again, err := schedule.Parse(read.String()); err != nil || !slices.Equal(again, read) {
			t.Errorf("%q is written as %q, which gives %v, %v", text, read, again, err)
		}
	})
}
