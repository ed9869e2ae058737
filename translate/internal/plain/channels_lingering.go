package plain

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/helpers"
)

// A lingering says which choices must post their offers for a moment, though they could go on.
// Each kind costs states, so a program gets the first that loses no meeting.
type lingering uint8

const (
	never        lingering = iota // of any two that can meet, one has nothing else to do
	ifReady                       // nothing fixes who comes first, so none need find an earlier partner
	ifSeveral                     // one that only gives or only takes can rely on its partner to linger
	ifPartnerToo                  // but not if that has an else
)

func (fs *Families) lingering() (needed lingering) {
	for _, f := range fs.ByClass {
		switch {
		case !f.MayMeet:
		case fs.timed && f.impatient:
			return ifPartnerToo
		case fs.timed && (f.chosen[syntax.Give] || f.chosen[syntax.Take]):
			needed = ifSeveral
		case f.chosen[syntax.Give] && f.chosen[syntax.Take]:
			needed = ifReady
		}
	}
	return needed
}

// HelperFlags picks the variant of a protocol for choice, be it the lock's or the coordinator's.
func (fs *Families) HelperFlags() helpers.Flags {
	needed := fs.lingering()
	return helpers.Flags{
		"timed":               fs.timed,
		"lingers":             needed != never,
		"lingersIfReady":      needed == ifReady,
		"lingersIfSeveral":    needed == ifSeveral,
		"lingersIfPartnerToo": needed == ifPartnerToo,
	}
}
