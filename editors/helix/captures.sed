# Turns syntax/queries/highlights.scm, whose captures have Neovim's names, into Helix's. `make generate` runs it.
/^; Captures have/d
s/@number/@constant.numeric.integer/
s/@boolean/@constant.builtin.boolean/
s/@comment\.todo/@special/
s/@function\.call/@function/
s/@type\.definition/@type/
s/@keyword\.type/@keyword.storage.type/
s/@keyword\.conditional/@keyword.control.conditional/
s/@keyword\.return/@keyword.control.return/
s/@keyword\.import/@keyword.control.import/
s/@module/@namespace/
s/@variable\.member/@variable.other.member/
