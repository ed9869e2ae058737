package ast

// A Span is the half-open range of bytes from Start to End.
type Span struct{ Start, End int }

// Pos returns s. Nodes get the method by embedding their span.
func (s Span) Pos() Span { return s }

// Shift returns s moved forward by offset bytes.
func (s Span) Shift(offset int) Span { return Span{s.Start + offset, s.End + offset} }

// Contains reports whether inner is within s. Their ends may meet.
func (s Span) Contains(inner Span) bool { return s.Start <= inner.Start && inner.End <= s.End }
