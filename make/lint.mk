.PHONY: lint lint-go lint-vscode lint-lua check-generated

lint: lint-go lint-playground lint-vscode lint-lua ## run every linter

lint-go:
	golangci-lint run
	go mod tidy -diff

lint-vscode: $(VSCODE_PACKAGES)
	cd $(VSCODE) && npm run --silent lint

lint-lua:
	luacheck --quiet editors/neovim

# Comparing with the state before, not with the last commit, lets this run on work in progress.
check-generated: ## fail if `make generate` changes a file
	@state() { git status --porcelain; git diff; }; \
	before=$$(state) && $(MAKE) generate && test "$$before" = "$$(state)" || \
		{ git status --short; echo "Generated files were out of date. Commit what \`make generate\` wrote." >&2; exit 1; }
