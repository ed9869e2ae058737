.PHONY: bench-run bench-explore

bench-run: build ## time run beside Erlang, verify, and translations beside hand-written Go and Erlang; needs Erlang
	go run ./internal/tools/bench/running ./metaphor

bench-explore: build ## time explore beside SPIN on the same models; needs spin; FLAGS=-large adds larger ones
	go run ./internal/tools/bench/searching $(FLAGS) ./metaphor
