.PHONY: generate queries test-grammar

# Go's build cache sees only C files in the package's own folder, so the parser moves there.
# Editors and tree-sitter itself look for src/parser.c, which includes it.
generate: queries ## regenerate the parser from syntax/grammar.js, and the editors' queries
	cd syntax && tree-sitter generate --abi 14
	mv syntax/src/parser.c syntax/internal/cst/parser.c
	mv syntax/src/tree_sitter/parser.h syntax/internal/cst/tree_sitter/parser.h
	rm -r syntax/src/tree_sitter
	echo '#include "../internal/cst/parser.c"' > syntax/src/parser.c

# Each editor looks for queries in a folder of its own. They are copies, as not every clone or archive keeps links.
COPIED := ; Generated from syntax/queries by `make generate`. Do not edit.

queries:
	mkdir -p editors/neovim/queries/metaphor editors/helix/queries/lch
	for query in syntax/queries/*.scm; do \
	  { echo '$(COPIED)'; cat $$query; } > editors/neovim/queries/metaphor/$${query##*/}; \
	done
	{ echo '$(COPIED)'; sed -f editors/helix/captures.sed syntax/queries/highlights.scm; } > editors/helix/queries/lch/highlights.scm

test-grammar: ## run the grammar's corpus
	cd syntax && tree-sitter test --rebuild
