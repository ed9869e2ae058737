.PHONY: generate test-grammar

# Go's build cache sees only C files in the package's own folder, so the parser moves there.
# Editors and tree-sitter itself look for src/parser.c, which includes it.
generate: ## regenerate the parser from syntax/grammar.js
	cd syntax && tree-sitter generate --abi 14
	mv syntax/src/parser.c syntax/internal/cst/parser.c
	mv syntax/src/tree_sitter/parser.h syntax/internal/cst/tree_sitter/parser.h
	rm -r syntax/src/tree_sitter
	echo '#include "../internal/cst/parser.c"' > syntax/src/parser.c

test-grammar: ## run the grammar's corpus
	cd syntax && tree-sitter test --rebuild
