-module(pingpong_by_hand).
-export([main/1]).

main(_) -> ping(1000000, spawn(fun pong/0)).

pong() ->
    receive
        {ping, From} -> From ! pong, pong();
        stop -> ok
    end.

ping(0, Peer) -> Peer ! stop;
ping(N, Peer) ->
    Peer ! {ping, self()},
    receive pong -> ping(N - 1, Peer) end.
