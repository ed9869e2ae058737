.PHONY: bench-scale diagrams

bench-scale: build ## time and memory of each command at one size and at ten times it
	go run ./internal/tools/bench/scale ./metaphor

diagrams: ## redraw the sequence diagrams in docs/images
	go test ./internal/present/diagram -run TestPicturesInTheDocs -update
