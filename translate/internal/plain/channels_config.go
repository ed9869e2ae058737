package plain

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A declaredChannel is a buffer of a configuration that needs a lock. Its name goes to the
// channel of its values, or to its box.
type declaredChannel struct {
	*family
	source   *syntax.Buffer
	id, lock string
}

// configuration puts the identities and locks of the buffers around the whole, where every ledger can name them.
func (t *plainChannels) configuration(n *syntax.Config) *syntax.Config {
	needsLock := t.lock.IsNeededIn(n)
	var added []*syntax.Buffer
	var commonStocks []syntax.Expr
	t.buffers = map[syntax.Node]*declaredChannel{}
	syntax.Inspect(n, func(n syntax.Node) bool {
		b, ok := n.(*syntax.Buffer)
		if !ok || t.channels.FamilyAt(b.Name).encoding == asItIs {
			return true
		}
		c := &declaredChannel{t.channels.FamilyAt(b.Name), b, t.Global.Claim(b.Name.Name + "Id"), t.lock.Name}
		t.buffers[b] = c
		t.buffers[t.Current.Binder(b.Name)] = c
		added = append(added, Buffer(c.id))
		if c.Shared {
			needsLock = true
			commonStocks = append(commonStocks, t.stock(c)...)
		} else {
			c.lock = t.Global.Claim(b.Name.Name + "Lock")
			added = append(added, Buffer(c.lock, t.ledger(t.stock(c))))
		}
		return true
	})
	if needsLock {
		added = append(added, Buffer(t.lock.Name, t.ledger(commonStocks)))
	}
	config := syntax.Rewrite(n, t.node)
	for _, b := range slices.Backward(added) {
		config.Body = Parallel(b, config.Body)
	}
	for _, b := range slices.Backward(added) {
		config.Body = &syntax.New{Name: Ident(b.Name.Name), Body: config.Body}
	}
	return config
}

// ledger is what a lock's buffer starts with. For a lock that will be an actor, it is a job that returns the ledger.
func (t *plainChannels) ledger(stocks []syntax.Expr) syntax.Expr {
	ledger := Call(Constructor(t.Helpers.Name("Ledger")), Tuple(List(stocks...), List(), Integer(pass.FirstLot)))
	if !t.locksAreActors {
		return ledger
	}
	t.Helpers.Name("keep")
	return Call(Constructor(t.Helpers.Name("Job")), Fun(Wildcard(), ledger))
}

// stock is the channel's entry in a ledger, if it has one.
func (t *plainChannels) stock(c *declaredChannel) []syntax.Expr {
	count := len(c.source.Values)
	if count == 0 && !c.source.Closed {
		return nil
	}
	parts := Tuple(Variable(c.id), &syntax.Int{Value: int64(count)}, &syntax.Bool{Value: c.source.Closed})
	return []syntax.Expr{Call(Constructor(t.Helpers.Name("Entry")), parts)}
}

// declaredParts writes out the channel whose values are in the buffer of the given name.
func (t *plainChannels) declaredParts(c *declaredChannel, values string) syntax.Expr {
	var room syntax.Expr = &syntax.Int{Value: -1}
	if capacity, ok := c.source.Capacity.(*syntax.Int); ok {
		room = &syntax.Int{Value: capacity.Value}
	}
	port := Call(Constructor(t.Helpers.Name("Port")), Tuple(Variable(c.id), room, Variable(c.lock)))
	return Call(Constructor(t.Helpers.Name("Channel")), Tuple(port, Variable(values)))
}

func (t *plainChannels) restriction(n *syntax.New) *syntax.New {
	restriction := syntax.Rewrite(n, t.node)
	if n.Type != nil && t.channels.FamilyAt(n.Name).boxed() {
		restriction.Type = Named(t.Helpers.Name("Channel"), restriction.Type)
	}
	return restriction
}

func (t *plainChannels) buffer(n *syntax.Buffer) syntax.Process {
	t.inBuffer = true
	plain := syntax.Rewrite(n, t.node)
	t.inBuffer = false
	plain.Capacity = nil
	plain.Closed = false
	c := t.buffers[n]
	if c == nil || !c.boxed() {
		return plain
	}
	values := t.Global.Claim(n.Name.Name + "Values")
	plain.Name = Ident(values)
	box := Buffer(n.Name.Name, t.declaredParts(c, values))
	return From(n, &syntax.Group{X: &syntax.New{Name: Ident(values), Body: Parallel(plain, box)}})
}

// constantWithLock writes a definition that takes the lock without calling it, which a buffer's value may not.
func (t *plainChannels) constantWithLock(v *syntax.Var) syntax.Expr {
	symbol, _ := t.Source.Value(v.Name)
	def := t.Source.File.Items[symbol.Item].Decl.(*syntax.Def)
	if len(def.Params) > 0 {
		x := t.Fresh("x")
		return From(v, Fun(Bind(x), Call(Call(Clone(v), Variable(t.lock.Name)), Variable(x))))
	}
	body := t.Within(symbol.Item, func() syntax.Expr { return t.Expr(def.Body) })
	return Mapped(body, func(_, n syntax.Node) syntax.Node {
		if Is[*syntax.TypeVar](n) {
			n = Inferred()
		}
		return From(v, n)
	})
}
