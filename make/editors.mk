.PHONY: vsix screenshot test-editors test-vscode test-neovim test-helix test-emacs test-clients

VSCODE := editors/vscode
VSCODE_PACKAGES := $(VSCODE)/node_modules/.package-lock.json
# The editors find the server that `make build` made, not an installed one.
WITH_SERVER := PATH="$(CURDIR):$$PATH"

$(VSCODE_PACKAGES): $(VSCODE)/package-lock.json
	cd $(VSCODE) && npm ci

vsix: build $(VSCODE_PACKAGES) ## build dist/metaphor.vsix, the VS Code extension with this platform's server inside
	mkdir -p dist $(VSCODE)/dist
	cp metaphor $(VSCODE)/dist/metaphor$$(go env GOEXE)
	cp LICENSE $(VSCODE)/LICENSE
	cd $(VSCODE) && npm run --silent build
	cd $(VSCODE) && npx vsce package --no-dependencies --allow-missing-repository \
		--target $$(node -p 'process.platform + "-" + process.arch') --out ../../dist/metaphor.vsix

screenshot: vsix ## take the pictures of the README and the manual in VS Code
	node $(VSCODE)/test/screenshot.mjs docs/images/vscode.png
	node $(VSCODE)/test/screenshot-steps.mjs docs/images/steps.png

test-editors: test-neovim test-helix test-emacs test-clients test-vscode ## run all the tests in real editors and outside clients

test-vscode: vsix ## install the extension into VS Code and drive it in Chromium
	cd $(VSCODE) && node --test --test-concurrency=1 --test-reporter=spec test/*.test.mjs

test-neovim: build ## drive Neovim 0.11 and 0.12 with and without the plugin, and Debian's 0.7
	$(WITH_SERVER) nvim-0.11 --clean -l editors/neovim/test/run.lua
	$(WITH_SERVER) nvim-0.12 --clean -l editors/neovim/test/run.lua

test-helix: build ## drive Helix in tmux
	$(WITH_SERVER) pytest -q editors/helix/test

# With no input, a question that Emacs asks fails the test.
EMACS_TESTS := -L editors/emacs -l metaphor-test -f ert-run-tests-batch-and-exit < /dev/null

test-emacs: build ## drive Emacs 30, and Debian's 28, with eglot
	$(WITH_SERVER) emacs-30 --batch --quick $(EMACS_TESTS)
	$(WITH_SERVER) /usr/bin/emacs --batch --no-init-file -f package-initialize $(EMACS_TESTS)

test-clients: build ## drive the server with pytest-lsp, posing as VS Code and as Neovim
	$(WITH_SERVER) pytest -q editors/clients
