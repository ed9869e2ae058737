package translate

import (
	"fmt"
	"go/token"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/golang"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	"github.com/metaphor/metaphor/translate/internal/tidy"
)

func writeGo(program *pass.Program, s settings) (_ string, _ []syntax.Mapping, err error) {
	var p golang.Program
	_, hasMain := program.Main()
	p.Package, err = goPackage(s, program.Linked.Sources()[0].Name, hasMain)
	if err != nil {
		return "", nil, err
	}
	if program.File.Calculus == syntax.Actors {
		p.FromActors = true
		watches := program.UsesBuiltin("watch")
		toChannels := tidy.ChannelsForGo
		if p.Package != "" {
			toChannels = tidy.ChannelsForGoCallers
		}
		program, err = prepare.SpellingOut(toChannels)(program)
		if err != nil {
			return "", nil, err
		}
		for _, name := range []string{"spawnActor", "spawnAwaitable", "await", "awaitEnding"} {
			p.ActorHelpers = append(p.ActorHelpers, program.HelperNames[name])
		}
		if watches {
			p.RunActor = program.HelperNames["runActor"]
			p.Watch = program.HelperNames["awaitEnding"]
		}
	}
	p.Program, err = prepare.ByPositionExcept(golang.HasForm)(program)
	if err != nil {
		return "", nil, err
	}
	return golang.Write(p)
}

// goPackage returns the name of the package to write, or "" for a program.
func goPackage(s settings, source string, hasMain bool) (string, error) {
	switch {
	case s.goPackage != "" && !isPackageName(s.goPackage):
		return "", fmt.Errorf("%q cannot be the name of a Go package", s.goPackage)
	case hasMain && (s.goPackage == "" || s.goPackage == "main"):
		return "", nil
	case s.goPackage != "":
		return s.goPackage, nil
	}
	for _, path := range []string{source, s.path} {
		if name := packageNameOf(path); isPackageName(name) && name != "main" {
			return name, nil
		}
	}
	return "model", nil
}

// packageNameOf turns "worker-pool.lch" into "workerpool", as Go's custom is. A name without an extension is no file's.
func packageNameOf(path string) string {
	if filepath.Ext(path) == "" {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
}

// isPackageName leaves out the identifiers that the go command cannot import, or takes for something else.
func isPackageName(name string) bool {
	return token.IsIdentifier(name) && name != "_" && name != "init" && name != "documentation"
}
