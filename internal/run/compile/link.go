package compile

import "github.com/metaphor/metaphor/internal/run/code"

// link joins the functions' code into the program.
func (c *compiler) link() {
	p := c.program
	for _, b := range c.builders {
		b.appendTo(p)
	}
	p.NoteUsages()
	// Most processes start with a tail call. Room for it now saves them a second stack.
	for _, f := range p.Functions {
		if last := p.Instructions[f.End-1]; f.Name != "" && last.Op == code.OpTailCall {
			f.Size = max(f.Size, p.Functions[last.B].Size)
		}
	}
}

func (b *builder) appendTo(p *code.Program) {
	b.Captures = int32(len(b.Captured))
	b.Size += b.Captures
	b.Entry = int32(len(p.Instructions))
	for _, in := range b.instructions {
		operands := [...]*int32{&in.A, &in.B, &in.C}
		for _, register := range operands[:in.Op.Registers()] {
			*register = b.finalRegister(*register)
		}
		if in.Op == code.OpReturn {
			in.B = code.WorkOf(int32(len(b.instructions)))
		}
		p.Instructions = append(p.Instructions, in)
		p.Has[in.Op] = true
	}
	b.End = int32(len(p.Instructions))
	for index, spans := range b.operands {
		p.Operands[b.Entry+int32(index)] = spans
	}
	p.Spans = append(p.Spans, b.spans...)
	p.Sites = append(p.Sites, b.sites...)
	p.Functions = append(p.Functions, b.Function)
}

// finalRegister makes room for the captured variables, between the parameters and the other registers.
func (b *builder) finalRegister(register int32) int32 {
	switch {
	case register < 0:
		return b.Params + ^register
	case register >= b.Params:
		return register + b.Captures
	}
	return register
}
