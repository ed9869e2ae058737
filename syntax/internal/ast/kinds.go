package ast

// These methods say which of the interfaces in nodes.go each node belongs to.

func (*Imports) decl()  {}
func (*Def) decl()      {}
func (*TypeDecl) decl() {}
func (*Alias) decl()    {}
func (*Config) decl()   {}

func (*Bad) expr()       {}
func (*Var) expr()       {}
func (*Ctor) expr()      {}
func (*Int) expr()       {}
func (*String) expr()    {}
func (*Bool) expr()      {}
func (*Hole) expr()      {}
func (*Paren) expr()     {}
func (*Tuple) expr()     {}
func (*List) expr()      {}
func (*Annotated) expr() {}
func (*Apply) expr()     {}
func (*Prim) expr()      {}
func (*Negate) expr()    {}
func (*Binary) expr()    {}
func (*Let) expr()       {}
func (*Seq) expr()       {}
func (*If) expr()        {}
func (*Fun) expr()       {}
func (*Rec) expr()       {}
func (*Case) expr()      {}
func (*Choice) expr()    {}
func (*Select) expr()    {}
func (*Record) expr()    {}
func (*Access) expr()    {}

func (*Bad) pattern()        {}
func (*PatVar) pattern()     {}
func (*PatWild) pattern()    {}
func (*PatLiteral) pattern() {}
func (*PatParen) pattern()   {}
func (*PatTuple) pattern()   {}
func (*PatList) pattern()    {}
func (*PatCons) pattern()    {}
func (*PatCtor) pattern()    {}
func (*PatFields) pattern()  {}
func (*PatInject) pattern()  {}
func (*PatOr) pattern()      {}
func (*PatTyped) pattern()   {}

func (*Bad) typ()        {}
func (*TypeName) typ()   {}
func (*TypeVar) typ()    {}
func (*TypeWild) typ()   {}
func (*TypeParen) typ()  {}
func (*TypeBinary) typ() {}
func (*TypeArrow) typ()  {}
func (*TypeMu) typ()     {}
func (*TypeStep) typ()   {}
func (*TypeChoice) typ() {}
func (*TypeEnd) typ()    {}

func (*New) process()    {}
func (*Par) process()    {}
func (*Group) process()  {}
func (*Buffer) process() {}
func (*Thread) process() {}
func (*Actor) process()  {}
