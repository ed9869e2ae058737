.PHONY: release test-release

# Neovim's plugin builds its parser from the grammar's C files, so those come along.
RELEASED := LICENSE README.md docs examples/*.lch examples/*.lact editors/emacs/metaphor.el \
	editors/helix/languages.toml editors/helix/queries \
	$(filter-out %/test,$(wildcard editors/neovim/*)) \
	syntax/queries syntax/src/parser.c syntax/internal/cst/parser.c syntax/internal/cst/tree_sitter

release: ## build dist/metaphor-VERSION-OS-ARCH.tar.gz: the binary, the docs, the examples and the editor settings
	@set -e; stage=$$(mktemp -d); trap 'rm -rf "$$stage"' EXIT; \
	go build -trimpath -ldflags '-s -w' -o "$$stage/metaphor" ./cmd/metaphor; \
	name=$$("$$stage/metaphor" version | tr ' ' -)-$$(go env GOOS)-$$(go env GOARCH); \
	mkdir -p dist "$$stage/$$name"; \
	mv "$$stage/metaphor" "$$stage/$$name"; \
	tar -cf - $(RELEASED) | tar -xf - -C "$$stage/$$name"; \
	tar -czf "dist/$$name.tar.gz" -C "$$stage" "$$name"; \
	echo "dist/$$name.tar.gz"

test-release: ## check that the archive, and an install from a clone of HEAD, work outside the checkout
	@set -e; away=$$(mktemp -d); trap 'rm -rf "$$away"' EXIT; \
	tar -xzf "$$($(MAKE) -s release)" -C "$$away"; \
	git clone -q "file://$(CURDIR)" "$$away/clone"; \
	if find "$$away" -type l | grep .; then echo "Not every system keeps symbolic links such as these." >&2; exit 1; fi; \
	(cd "$$away/clone" && GOBIN="$$away/installed" go install ./cmd/metaphor); \
	rm -rf "$$away/clone"; \
	cd "$$away"/metaphor-*; \
	test -s LICENSE; \
	for binary in ./metaphor ../installed/metaphor; do \
	  test "$$($$binary translate examples/stack.lact | $$binary run --lang lch -)" = 'Some(5)'; \
	  $$binary explain hole > /dev/null; \
	  echo "$$binary works"; \
	done
