.PHONY: theorems

theorems: ## test the theorems on 10,000 generated programs, half of them extended, and report what the programs cover
	go test ./internal/testing/generate ./internal/testing/theorems -count=1 -timeout=0 -v -programs 10000
