package main

import (
	"os"
	"path"
	"regexp"
	"strings"
	"testing"
)

// checkLinks finds links in a plainer way than the code that it tests.
func checkLinks(t *testing.T, files contents) {
	t.Helper()
	code, link := regexp.MustCompile("(?s)```.*?```|`[^`]*`"), regexp.MustCompile(`(?m)(?:\]\(|^\[.*\]: +|(?:src|href)=")([^)#"\s]+)`)
	links := 0
	for page, text := range files {
		if path.Ext(page) != ".md" {
			continue
		}
		for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(string(text), ""), -1) {
			if links++; !strings.Contains(match[1], ":") && !files.has(path.Join(path.Dir(page), match[1])) {
				t.Errorf("%s links to %s, which the archive lacks", page, match[1])
			}
		}
	}
	if links < 50 {
		t.Errorf("only %d links are left", links)
	}
}

func TestTheDocsLinkOnlyToWhatIsReleased(t *testing.T) {
	files, err := gather(os.DirFS("../../.."), released)
	if err != nil {
		t.Fatal(err)
	}
	files.unlinkAbsent()
	checkLinks(t, files)
}

func TestALinkToAnAbsentFileBecomesWords(t *testing.T) {
	const stays = "[a](a.md#top), [up](#top), [all](../docs), `f[T](x)`, [web](https://example.org)\n```go\nf[T](x)\n```"
	for text, want := range map[string]string{
		stays:                             stays,
		"See [the rules](../x/rules.go).": "See the rules (the repository's `x/rules.go`).",
		"[`rules.go`](../x/rules.go#L3)":  "the repository's `x/rules.go`",
	} {
		files := contents{"docs/a.md": []byte(text)}
		if files.unlinkAbsent(); string(files["docs/a.md"]) != want {
			t.Errorf("got %s, want %s", files["docs/a.md"], want)
		}
	}
}

func TestNothingIsReleasedWithoutItsLicence(t *testing.T) {
	if _, err := appendLicences(nil, "a module", t.TempDir()); err == nil {
		t.Error("a folder with no licence passes")
	}
}
