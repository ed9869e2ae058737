.PHONY: release release-all test-release test-release-all

PLATFORMS := all

release: ## build dist/metaphor-VERSION-OS-ARCH.tar.gz for this machine: the binary, the docs, the examples and the editor settings
	@go run ./internal/tools/release

release-all: $(VSCODE_PACKAGES) $(if $(filter all,$(PLATFORMS)),playground) ## build the archive and the .vsix of every platform with Zig, the playground's archive, and dist/SHA256SUMS
	@go run ./internal/tools/release $(PLATFORMS)

test-release-all: ## run release-all in a clone of HEAD, and try what it made, under Wine and qemu too
	@set -e; away=$$(mktemp -d); trap 'rm -rf "$$away"' EXIT; \
	git clone -q "file://$(CURDIR)" "$$away"; \
	$(MAKE) -C "$$away" release-all; \
	cd "$$away" && go test -trimpath -count=1 -tags release ./internal/tools/release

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
