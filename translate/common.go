package translate

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A common is one lock or actor that the whole program shares. There are no globals, so main makes it, and
// it is a first parameter of each definition that needs it, itself or through others.
type common struct {
	name     string          // wherever it is in scope
	maker    string          // the helper that makes it
	neededBy map[string]bool // definitions
	isUsedAt func(syntax.Node) bool
}

func (p *pass) newCommon(name, maker string, isUsedAt func(syntax.Node) bool) *common {
	return &common{p.global.primed(name), maker, p.source.definitionsReaching(isUsedAt), isUsedAt}
}

// newLots returns the actor that draws lots for the paper's choose.
func (p *pass) newLots() *common { return p.newCommon("lots", "newLots", isPrim(syntax.Choose)) }

// supply brings c into the scope of def, which is the translation of the definition at hand, if that needs it.
func (p *pass) supply(c *common, def *syntax.Def) *syntax.Def {
	switch {
	case !c.neededBy[p.decl().(*syntax.Def).Name.Name]:
	case p.isMain():
		def.Body = let(bind(c.name), p.helpers.call(c.maker, unit()), def.Body)
	default:
		def.Params = append([]syntax.Pattern{bind(c.name)}, def.Params...)
	}
	return def
}

// isNeededIn reports whether a configuration must declare c.
func (c *common) isNeededIn(n *syntax.Config) bool {
	needed := contains(n, c.isUsedAt)
	check.Resolve(n, func(name check.Name) {
		needed = needed || name.Binder == nil && c.neededBy[name.Text]
	})
	return needed
}

// declareActor puts c around the whole of a translated configuration, as an actor that runs body.
func (c *common) declareActor(config *syntax.Config, body syntax.Expr) {
	actor := &syntax.Actor{Name: ident(c.name), Body: body}
	config.Body = &syntax.New{Name: ident(c.name), Body: parallel(actor, config.Body)}
}

// definitionsReaching finds the definitions that have a node that passes the test, or mention one that does.
func (r *program) definitionsReaching(test func(syntax.Node) bool) map[string]bool {
	var pending []string
	users := map[string][]string{}
	for _, decl := range r.declarations() {
		def, ok := decl.(*syntax.Def)
		if !ok {
			continue
		}
		if contains(def, test) {
			pending = append(pending, def.Name.Name)
		}
		check.Resolve(def, func(name check.Name) {
			if name.Binder == nil && is[*syntax.Var](name.Node) {
				users[name.Text] = append(users[name.Text], def.Name.Name)
			}
		})
	}
	needs := map[string]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		if name := pending[0]; !needs[name] {
			needs[name], pending = true, append(pending, users[name]...)
		}
	}
	return needs
}

// readyToShare clears the way for a common parameter. A guard may pass around a definition that communicates,
// but supplying the parameter would be a call, which is not pure. So such guards are computed before their case.
func readyToShare(r *program) (*program, error) {
	if !r.uses(isGuardedArm) || !r.uses(isPrim(syntax.Choose)) && !r.uses(is[*syntax.Choice]) {
		return r, nil
	}
	mayNeed := r.definitionsReaching(func(n syntax.Node) bool {
		return isPrim(syntax.Choose)(n) || isPrim(syntax.NewCh)(n) || isPrim(syntax.NewChOf)(n)
	})
	called := map[syntax.Node]bool{}
	passesOne := r.uses(func(n syntax.Node) bool {
		if application, ok := n.(*syntax.Apply); ok {
			called[syntax.Unparen(application.Fn)] = true
		}
		name, ok := n.(*syntax.Var)
		return ok && mayNeed[name.Name] && !called[name]
	})
	if !passesOne {
		return r, nil
	}
	return hoistGuards(r)
}
