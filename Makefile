# Building and testing need only Go and a C compiler. `.ci/run` installs the tools that other targets use.
TOOLS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/metaphor-tools
export PATH := $(TOOLS)/bin:$(TOOLS)/venv/bin:$(PATH)

.PHONY: build test help

build: ## build ./metaphor
	go build -o metaphor ./cmd/metaphor

test: ## run the tests that need only Go and a C compiler
	go test ./...

help: ## list the targets
	@grep -hE '^[a-z-]+:.*## ' $(MAKEFILE_LIST) | sort | awk -F ':.*## ' '{ printf "%-18s %s\n", $$1, $$2 }'

include $(wildcard make/*.mk)
