package generate

import "math/rand/v2"

// Sugar says the same in other words, so it has random numbers of its own. A seed's program means what it would without it.

// The types that values pass through. Both have a field "item", so its name alone never tells which is meant.
const (
	parcelDecl = "type Parcel(a) = Parcel(stamp: Int, item: a)"
	shelfDecl  = "type Shelf(a) = Top(item: a) | Low(depth: Int, item: a)"
)

// useSugar makes every other program one with named fields and "when".
func (g *generator) useSugar(seed uint64) {
	const stream = 1 << 16
	if random := rand.New(rand.NewPCG(seed, stream)); random.IntN(2) == 0 {
		g.sugar = random
	}
}

// sugared now and then returns e, whose type is t, by way of a named field or a "when".
func (g *generator) sugared(e code, t *typ) code {
	if g.sugar == nil || g.sugar.IntN(100) >= 10 {
		return e
	}
	if t.kind == unitKind {
		return open.of("when %s then %s", []string{"true", "1 < 2"}[g.sugar.IntN(2)], e.at(operated))
	}
	if t.holds(functionKind) { // a guard could no longer tell that it is pure
		return e
	}
	g.sugarUsed = true
	switch g.sugar.IntN(6) {
	case 0:
		return atomic.of("Parcel(item = %s, stamp = 1 + 1).item", e)
	case 1:
		return atomic.of("Parcel(..Parcel(0, %s), stamp = 1).item", e)
	case 2:
		return atomic.of("(let parcel = Parcel(stamp = 0, item = %s) in Parcel(..parcel, stamp = parcel.stamp + 1).item)", e)
	case 3:
		return atomic.of("(let Parcel(item = found, ..) = Parcel(stamp = 0, item = %s) in found)", e)
	case 4:
		return atomic.of("Low(item = %s, depth = 2).item", e)
	}
	return atomic.of("case Top(item = %s) { Low(item = found, depth = _) | Top(item = found) -> found }", e)
}

// sugarDeclarations returns those that the program needs, to follow its others.
func (g *generator) sugarDeclarations() string {
	if !g.sugarUsed {
		return ""
	}
	return "\n\n" + parcelDecl + "\n\n" + shelfDecl
}
