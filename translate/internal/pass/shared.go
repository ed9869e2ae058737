package pass

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A Shared is one lock or actor that the whole program shares. There are no globals, so main makes it, and
// it is a first parameter of each definition that needs it, itself or through others.
type Shared struct {
	Name     string          // wherever it is in scope
	maker    string          // the helper that makes it
	NeededBy map[string]bool // definitions
	isUsedAt func(syntax.Node) bool
}

// NewShared finds the definitions that need a shared value, which the helper maker makes.
func (p *Pass) NewShared(name, maker string, isUsedAt func(syntax.Node) bool) *Shared {
	return &Shared{p.Global.Primed(name), maker, p.Source.DefinitionsReaching(isUsedAt), isUsedAt}
}

// NewLots returns the actor that draws lots for the paper's choose.
func (p *Pass) NewLots() *Shared { return p.NewShared("lots", "newLots", IsPrim(syntax.Choose)) }

// Supply brings c into the scope of def, which is the translation of the definition at hand, if that needs it.
func (p *Pass) Supply(c *Shared, def *syntax.Def) *syntax.Def {
	switch {
	case !c.NeededBy[p.Decl().(*syntax.Def).Name.Name]:
	case p.IsMain():
		def.Body = Let(Bind(c.Name), p.Helpers.Call(c.maker, Unit()), def.Body)
	default:
		def.Params = append([]syntax.Pattern{Bind(c.Name)}, def.Params...)
	}
	return def
}

// IsNeededIn reports whether a configuration must declare c.
func (c *Shared) IsNeededIn(n *syntax.Config) bool {
	needed := Contains(n, c.isUsedAt)
	check.Resolve(n, func(name check.Name) {
		needed = needed || name.Binder == nil && c.NeededBy[name.Text]
	})
	return needed
}

// DeclareActor puts c around the whole of a translated configuration, as an actor that runs body.
func (c *Shared) DeclareActor(config *syntax.Config, body syntax.Expr) {
	actor := &syntax.Actor{Name: Ident(c.Name), Body: body}
	config.Body = &syntax.New{Name: Ident(c.Name), Body: Parallel(actor, config.Body)}
}

// DefinitionsReaching finds the definitions that have a node that passes the test, or mention one that does.
func (program *Program) DefinitionsReaching(test func(syntax.Node) bool) map[string]bool {
	var found []string
	users := map[string][]string{}
	for _, decl := range program.Declarations() {
		def, ok := decl.(*syntax.Def)
		if !ok {
			continue
		}
		if Contains(def, test) {
			found = append(found, def.Name.Name)
		}
		check.Resolve(def, func(name check.Name) {
			if name.Binder == nil && Is[*syntax.Var](name.Node) {
				users[name.Text] = append(users[name.Text], def.Name.Name)
			}
		})
	}
	return Reachable(found, func(name string) []string { return users[name] })
}

// FirstLot starts the sequence of lots that lots.lact describes.
const FirstLot = 1
