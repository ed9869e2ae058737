.PHONY: bench-lsp soak fuzz

GOPLS := $(TOOLS)/bin/gopls

$(GOPLS):
	GOBIN=$(TOOLS)/bin go install golang.org/x/tools/gopls@v0.23.0

bench-lsp: build $(GOPLS) ## time the language server beside gopls
	go run ./internal/tools/bench/versus -gopls $(GOPLS)

soak: ## make 100,000 edits, and check that the server's memory stays flat
	go test ./lsp -run TestSoak -v -timeout 60m -soak 100000

FUZZTIME ?= 10m

fuzz: fuzz-playground ## run each fuzzer for FUZZTIME
	@set -e; for package in $$(go list ./...); do \
	  for target in $$(go test $$package -list '^Fuzz' | grep '^Fuzz'); do \
	    echo "$$package $$target"; \
	    go test $$package -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 1x; \
	  done; \
	done
