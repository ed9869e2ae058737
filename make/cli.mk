.PHONY: bench-scale diagrams

bench-scale: build ## time and memory of each command at 10,000 and 100,000 lines
	go run ./internal/tools/bench/scale ./metaphor

diagrams: ## redraw the sequence diagrams in docs/images
	go test ./internal/present/diagram -run TestPicturesInTheDocs -update
