-module(ring_by_hand).
-export([main/1]).

main(_) -> io:format("~b~n", [laps(2000, 0, chain(1000, self()))]).

relay(Next) ->
    receive Token -> Next ! Token + 1 end,
    relay(Next).

chain(0, Next) -> Next;
chain(N, Next) -> chain(N - 1, spawn(fun() -> relay(Next) end)).

laps(0, Token, _) -> Token;
laps(N, Token, First) ->
    First ! Token,
    receive Back -> laps(N - 1, Back, First) end.
