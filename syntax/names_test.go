package syntax

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

// newerWords are keywords in some places, or built-in functions. None is reserved.
var newerWords = []string{"as", "closed", "after", "fail", "assert", "sleep", "close", "recover", "watch"}

// everyPlaceForAName has a "§" wherever a lower-case name can stand.
const everyPlaceForAName = `type T(§, §) = A(§) | B(§ -{§, §}-> §)
def §(§, §: §)(§ :: §): § receives § =
  let § = § § § in let (§, [§], A §, inl §, ⟨A = §⟩) <= §(§) § (§) in
  §; fun § § -> rec § § -> if § then § else - § - §;
  give § §; take § §; choose § §; newCh(§) §;
  case § § { § -> § | § | § when § § -> § § | § :: § -> § };
  case receive { § -> § | § when § -> § };
  receive { § -> § § | § when § -> § | § | § -> § | § :: § -> § | A § -> § | after § § -> § § };
  choose { take § -> § | take § as § -> § | take §(§ §) as § :: § -> § | give § § -> § § | closed § -> § | after § -> § }
config new § in (new §: §)(closed buffer §(1) [§] || buffer § [§ §] || main § { § § } [§] || actor § { § } || thread { § })
`

// The names change one at a time, so that the parser has the tree of a text that differs in one word.
func TestNewerWordsAreNamesEverywhere(t *testing.T) {
	parts := strings.Split(everyPlaceForAName, "§")
	names := make([]string, len(parts)-1)
	for i := range names {
		names[i] = "x"
	}
	spelt := func() string {
		var text strings.Builder
		for i, name := range names {
			text.WriteString(parts[i] + name)
		}
		return text.String() + parts[len(names)]
	}
	quoted := regexp.MustCompile(`"(` + strings.Join(newerWords, "|") + `)"`)
	file := Parse(spelt(), Actors)
	want := fileMeaning(file)
	rename := func(place int, name string) {
		names[place] = name
		file = checkReparse(t, file, spelt())
		if errors := file.Errors(); errors != nil || quoted.ReplaceAllString(fileMeaning(file), `"x"`) != want {
			t.Fatalf("with %s at place %d the tree differs, with errors %v:\n%s", name, place, errors, file.Text)
		}
	}
	for place := range names {
		for _, name := range []string{"as", "closed", "after", "x"} {
			rename(place, name)
		}
	}
	random := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		rename(random.IntN(len(names)), newerWords[random.IntN(1+random.IntN(len(newerWords)))])
	}
	checkFormat(t, file.Text, 0)
}

// An edit beside a word can turn it from a name into a keyword, or back.
func TestReparsingChangesWhatAWordIs(t *testing.T) {
	const around = "def f = let long = (1, 2, 3, 4, 5, 6, 7, 8, 9) in "
	bodies := []string{
		"receive { after -> x }", "receive { after x -> x }", "case receive { after -> x }", "receive { after -1 -> x }",
		"receive { x -> after -1 }", "choose { after x -> x }", "choose { else -> after x }",
		"choose { take c as x -> x }", "choose { else -> take c as x }", "choose { take (c as x) -> x }",
		"choose { give c as -> x }", "choose { take as -> x }", "choose { closed c -> x }", "choose { take closed -> x }",
		"choose closed c", "case c { closed -> x }",
	}
	for _, from := range bodies {
		for _, to := range bodies {
			old := checkReparse(t, Parse(around+"1", Actors), around+from)
			if errors := checkReparse(t, old, around+to).Errors(); errors != nil {
				t.Errorf("from %s to %s: %v", from, to, errors)
			}
		}
	}
}
