%% Erlang's side of the benchmark. Each entry point prints its own time in microseconds,
%% so that starting the VM does not count against it.
-module(peer_bench).
-export([pingpong/0, blocked/0]).

pingpong() -> timed(fun() -> ping(1000000, spawn(fun pong/0)) end).

pong() ->
    receive
        {ping, From} -> From ! pong, pong();
        stop -> ok
    end.

ping(0, Peer) -> Peer ! stop;
ping(N, Peer) ->
    Peer ! {ping, self()},
    receive pong -> ping(N - 1, Peer) end.

blocked() -> timed(fun() -> chain(1000000, self()) ! 0, receive 1000000 -> ok end end).

chain(0, Next) -> Next;
chain(N, Next) -> chain(N - 1, spawn(fun() -> receive Count -> Next ! Count + 1 end end)).

timed(Work) ->
    {Microseconds, _} = timer:tc(Work),
    io:format("~b~n", [Microseconds]),
    halt().
