.PHONY: bench-run

bench-run: build ## run beside Erlang on one scheduler, and time verify; needs erl and erlc
	go run ./internal/testing/bench/erlang ./metaphor
