package ide

import (
	"testing"

	"github.com/metaphor/metaphor/syntax"
)

func TestUsersTextStaysText(t *testing.T) {
	for _, test := range []struct {
		style      style
		text, want string
	}{
		{comment, "Plain words, (mostly) safe: 1 + 2 - 3.", "Plain words, (mostly) safe: 1 + 2 - 3."},
		{comment, "![x](y) <b>*a*</b> `c` &amp; $(icon)", "!\\[x\\](y) \\<b>\\*a\\*\\</b> \\`c\\` \\&amp; \\$(icon)"},
		{comment, "# title\n- item\n1. item\n> quote\n    indented\n===", "\\# title\n\\- item\n1\\. item\n\\> quote\nindented\n\\==="},
		{comment, "https://a.example www.a.example", "https:/\\/a.example www\\.a.example"},
		{comment, "\x1b(B\u202e", "\ufffd(B\ufffd"},
		{code, "\"```\" : String", "````lch\n\"```\" : String\n````"},
	} {
		if got := (Markup{{test.style, test.text}}).Markdown(syntax.Channels); got != test.want {
			t.Errorf("%q became %q, want %q", test.text, got, test.want)
		}
	}
}
