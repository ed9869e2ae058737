package lsp

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax/source"
)

const stdScheme = "metaphor-std:"

// stdDocument matches a module of the library under its scheme, or in any server's temporary folder.
var stdDocument = regexp.MustCompile(`(?:^` + stdScheme + `/+|/metaphor-\d+/std/)(\w+\.\w+)$`)

// stdModule returns the name and the text of the library's module that a URI stands for, if it stands for one.
func stdModule(spelled string) (name, text string, ok bool) {
	match := stdDocument.FindStringSubmatch(spelled)
	if match == nil {
		return "", "", false
	}
	calculus, known := source.CalculusOf(match[1])
	name = "std/" + strings.TrimSuffix(match[1], path.Ext(match[1]))
	text, ok = std.Source(name, calculus)
	if !ok || !known {
		return "", "", false
	}
	return name, text, true
}

func (snap *snapshot) isStd() bool { return snap.history.std != "" }

// stdURI returns where the client can read a module of the library.
func (s *server) stdURI(module *check.Result) uri.URI {
	file := path.Base(module.Name) + "." + module.File.Calculus.String()
	if !s.client.supports("experimental", "metaphor", "std") {
		written, err := s.scratch.readOnly(filepath.Join("std", file), module.File.Text)
		if err == nil {
			return uri.File(written)
		}
		s.log.Printf("cannot write a temporary file: %v", err)
	}
	return uri.URI(stdScheme + "/" + file)
}

func routeSource(_ *server, raw []byte) (answer, error) {
	params, err := decode[struct {
		TextDocument struct {
			URI string `json:"uri"`
		} `json:"textDocument"`
	}](raw)
	return func(context.Context) (any, error) {
		_, text, ok := stdModule(params.TextDocument.URI)
		if !ok {
			return nil, fmt.Errorf("%s is not a module of the standard library", params.TextDocument.URI)
		}
		return map[string]string{"text": text}, nil
	}, err
}
