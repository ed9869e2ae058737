.PHONY: playground playground-wasm serve-playground test-playground fuzz-playground bench-playground lint-playground

WEB := editors/web
WEB_PACKAGES := $(WEB)/node_modules/.package-lock.json
CST := syntax/internal/cst
PARSER_SOURCES := $(CST)/parser.c $(CST)/flatten.c $(CST)/table.c $(CST)/wasm/exports.c
# The browser gets the very runtime that the native binary links.
RUNTIME = $(shell go mod download github.com/smacker/go-tree-sitter && go list -m -f '{{.Dir}}' github.com/smacker/go-tree-sitter)
RUNTIME_PARTS := alloc get_changed_ranges language lexer node parser stack subtree tree tree_cursor wasm_store
PORT ?= 8000

$(WEB_PACKAGES): $(WEB)/package-lock.json
	cd $(WEB) && npm ci

# Tree-sitter recurses over a deep tree, hence the large stack.
$(WEB)/dist/parser.wasm: $(PARSER_SOURCES) $(wildcard $(CST)/*.h) go.mod
	mkdir -p $(@D)
	zig cc -target wasm32-wasi -mexec-model=reactor -O2 -s -DNDEBUG -Wno-implicit-function-declaration -Wl,-z,stack-size=8388608 \
		-I $(RUNTIME) $(PARSER_SOURCES) $(addprefix $(RUNTIME)/,$(RUNTIME_PARTS:=.c)) -o $@

playground-wasm: $(WEB)/dist/parser.wasm
	GOOS=js GOARCH=wasm go build -trimpath -ldflags='-s -w' -o $(WEB)/dist/server.wasm ./$(WEB)/server
	install -m 644 "$$(go env GOROOT)/lib/wasm/wasm_exec.js" $(WEB)/dist/wasm_exec.js

playground: playground-wasm $(WEB_PACKAGES) ## build the site in dist/playground; needs Node.js and Zig
	cd $(WEB) && npm run --silent build

serve-playground: playground ## serve the site on the loopback address, at PORT
	cd $(WEB) && npx esbuild --servedir=../../dist/playground --serve=127.0.0.1:$(PORT) --watch=forever

test-playground: build playground ## compare the browser's answers with the native ones, and drive the site in Chromium
	cd $(WEB) && npm test

fuzz-playground: $(WEB_PACKAGES) ## try the playground's links, and then its saved work, for FUZZTIME each
	cd $(WEB) && FUZZTIME=$(FUZZTIME) node --test --test-concurrency=1 --test-reporter=spec test/link.test.mjs test/saved.test.mjs

bench-playground: build playground ## measure the site's size, and its speed in Chromium
	cd $(WEB) && node test/bench.mjs

lint-playground: $(WEB_PACKAGES)
	cd $(WEB) && npm run --silent lint
	GOOS=js GOARCH=wasm go vet -trimpath ./$(WEB)/server ./$(CST)
