package translate

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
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
	binders := map[syntax.Node]syntax.Node{}
	needsLock := t.lock.isNeededIn(n)
	check.Resolve(n, func(name check.Name) { binders[name.Node] = name.Binder })
	var added []*syntax.Buffer
	var commonStocks []syntax.Expr
	t.buffers = map[syntax.Node]*declaredChannel{}
	syntax.Inspect(n, func(n syntax.Node) bool {
		b, ok := n.(*syntax.Buffer)
		if !ok || t.channels.family(b.Name).encoding == asItIs {
			return true
		}
		c := &declaredChannel{t.channels.family(b.Name), b, t.global.claim(b.Name.Name + "Id"), t.lock.name}
		t.buffers[b], t.buffers[binders[b.Name]] = c, c
		if added = append(added, buffer(c.id)); c.shared {
			needsLock, commonStocks = true, append(commonStocks, c.stock()...)
		} else {
			c.lock = t.global.claim(b.Name.Name + "Lock")
			added = append(added, buffer(c.lock, t.ledger(c.stock())))
		}
		return true
	})
	if needsLock {
		added = append(added, buffer(t.lock.name, t.ledger(commonStocks)))
	}
	config := syntax.Rewrite(n, t.node)
	for _, b := range slices.Backward(added) {
		config.Body = parallel(b, config.Body)
	}
	for _, b := range slices.Backward(added) {
		config.Body = &syntax.New{Name: ident(b.Name.Name), Body: config.Body}
	}
	return config
}

// ledger is what a lock's buffer starts with. For a lock that will be an actor, it is a job that returns the ledger.
func (t *plainChannels) ledger(stocks []syntax.Expr) syntax.Expr {
	ledger := call(constructor(t.helpers.name("Ledger")), tuple(list(stocks...), list(), integer(firstLot)))
	if !t.keepers {
		return ledger
	}
	t.helpers.name("keep")
	return call(constructor(t.helpers.name("Job")), fun(wildcard(), ledger))
}

// stock is the channel's entry in a ledger, if it has one.
func (c *declaredChannel) stock() []syntax.Expr {
	count := len(c.source.Values)
	if count == 0 && !c.source.Closed {
		return nil
	}
	return []syntax.Expr{tuple(variable(c.id), &syntax.Int{Value: int64(count)}, &syntax.Bool{Value: c.source.Closed})}
}

// declaredParts writes out the channel whose values are in the buffer of the given name.
func (t *plainChannels) declaredParts(c *declaredChannel, values string) syntax.Expr {
	var room syntax.Expr = &syntax.Int{Value: -1}
	if capacity, ok := c.source.Capacity.(*syntax.Int); ok {
		room = &syntax.Int{Value: capacity.Value}
	}
	port := call(constructor(t.helpers.name("Port")), tuple(variable(c.id), room, variable(c.lock)))
	return call(constructor(t.helpers.name("Channel")), tuple(port, variable(values)))
}

func (t *plainChannels) restriction(n *syntax.New) *syntax.New {
	restriction := syntax.Rewrite(n, t.node)
	if n.Type != nil && t.channels.family(n.Name).boxed() {
		restriction.Type = named(t.helpers.name("Channel"), restriction.Type)
	}
	return restriction
}

func (t *plainChannels) buffer(n *syntax.Buffer) syntax.Process {
	t.inBuffer = true
	plain := syntax.Rewrite(n, t.node)
	t.inBuffer, plain.Capacity, plain.Closed = false, nil, false
	c := t.buffers[n]
	if c == nil || !c.boxed() {
		return plain
	}
	values := t.global.claim(n.Name.Name + "Values")
	plain.Name = ident(values)
	box := buffer(n.Name.Name, t.declaredParts(c, values))
	return from(n, &syntax.Group{X: &syntax.New{Name: ident(values), Body: parallel(plain, box)}})
}

// constantWithLock writes a definition that takes the lock without calling it, which a buffer's value may not.
func (t *plainChannels) constantWithLock(v *syntax.Var) syntax.Expr {
	symbol, _ := t.source.Value(v.Name)
	def := t.source.File.Items[symbol.Item].Decl.(*syntax.Def)
	if len(def.Params) > 0 {
		x := t.fresh("x")
		return from(v, fun(bind(x), call(call(clone(v), variable(t.lock.name)), variable(x))))
	}
	item, known, scoped := t.item, t.known, t.scoped
	defer func() { t.item, t.known, t.scoped = item, known, scoped }()
	t.item, t.known, t.scoped = symbol.Item, nil, nil
	t.local.collect(def)
	return mapped(t.expr(def.Body), func(_, n syntax.Node) syntax.Node {
		if is[*syntax.TypeVar](n) {
			n = inferred()
		}
		return from(v, n)
	})
}
