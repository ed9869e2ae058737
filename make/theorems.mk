.PHONY: theorems test-outputs

theorems: ## test the theorems on 10,000 generated programs, half of them extended, and report what the programs cover
	go test ./internal/testing/generate ./internal/testing/theorems -count=1 -timeout=0 -v -programs 10000

test-outputs: ## compile and run 5,000 generated programs as Go and as Erlang; needs the Erlangs of .ci/install
	go test -tags tools ./internal/testing/outputs -count=1 -timeout=0 -v -programs 5000
