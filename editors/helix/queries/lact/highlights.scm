; inherits: lch
