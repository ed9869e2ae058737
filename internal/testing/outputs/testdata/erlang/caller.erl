%% Calls translated modules as any Erlang would: with no set-up, and from many processes at once.
-module(caller).
-export([main/1]).

main(_) ->
    true = code:add_patha("."),
    ok = io:setopts([{encoding, unicode}]),
    ok = logger:set_primary_config(level, none), % some actors are meant to crash
    Checks = [fun calls/0, fun endings/0, fun mailbox/0, fun data/0, fun channels/0, fun faults/0],
    in_processes([Check || Check <- Checks, _ <- lists:seq(1, 8)]),
    in_processes(Checks), % those who were first to need a server or a table have ended by now
    locks(),
    exports(),
    constant_memory(),
    ok = counter:greet(<<"wörld"/utf8>>),
    ok = pipes:tick(),
    io:format("done~n").

%% Each starts with a message in its mailbox, and must end with just that.
in_processes(Funs) ->
    Run = fun(F) ->
        self() ! {unrelated, message},
        F(),
        {messages, [{unrelated, message}]} = process_info(self(), messages)
    end,
    Started = [spawn_monitor(fun() -> Run(F) end) || F <- Funs],
    [normal = receive {'DOWN', Monitor, process, _, Reason} -> Reason end || {_, Monitor} <- Started].

calls() ->
    Counter = counter:start(),
    ok = counter:add(Counter, 2),
    Counter ! {add, 3},
    {replied, 5} = counter:get(Counter, 60000),
    Silent = spawn(fun() -> receive stop -> ok end end),
    timed_out = counter:get(Silent, 1),
    Silent ! stop,
    {down, <<"returned">>} = counter:get(Silent, 60000).

endings() ->
    [1, 4, 9] = counter:in_parallel([fun(ok) -> N * N end || N <- [1, 2, 3]]),
    {returned, 7} = counter:attempt(fun(ok) -> 7 end).

mailbox() ->
    self() ! 9,
    self() ! 3,
    {some, 3} = counter:next_below(5, 60000),
    none = counter:next_below(5, 1),
    {some, 9} = counter:next_below(10, -1).

data() ->
    102 = counter:length([a, b]),
    <<"mine">> = counter:endings(),
    [{b, 2}, {a, 1}] = counter:tally([b, a, b]).

channels() ->
    First = pipes:new_channel(),
    Numbers = pipes:new_channel(1),
    Results = pipes:squares(Numbers),
    ok = relay:forward(First, Numbers),
    default = pipes:choose([{take, Results}], default),
    timeout = relay:choose([{take, Results}], 1),
    none = pipes:take_within(Results, 1),
    ok = pipes:give(2, First),
    {some, 9} = pipes:take_within(Results, 60000),
    ok = pipes:give(4, Numbers),
    16 = pipes:take(Results),
    ok = pipes:close(Numbers),
    {closed, 2} = pipes:choose([{take, Results}, {closed, Results}]).

%% A fault is an error in the process that has it, and a bad argument harms no other.
faults() ->
    {failed, <<"division by zero">>} = pipes:divide(1, 0),
    {fault, <<"unlock of an unlocked mutex">>} = error_of(fun() -> pipes:unlock(pipes:open()) end),
    function_clause = error_of(fun() -> pipes:take_within(no_channel, 1) end),
    Counter = counter:start(),
    {failed, <<"crashed">>} = counter:crash(Counter),
    {down, <<"crashed">>} = counter:get(Counter, 60000).

error_of(F) ->
    try F() of
        Value -> {no_error, Value}
    catch
        error:Reason -> Reason
    end.

locks() ->
    Account = pipes:open(),
    in_processes([fun() -> [pipes:deposit(Account, 1) || _ <- lists:seq(1, 50)] end || _ <- lists:seq(1, 20)]),
    1000 = pipes:balance(Account).

exports() ->
    [add, attempt, crash, endings, get, greet, in_parallel, length, module_info, next_below, start, tally] =
        lists:usort([Name || {Name, _} <- counter:module_info(exports)]).

%% Neither a call nor a channel that has been dropped leaves a row, an entry or a process.
constant_memory() ->
    Counter = counter:start(),
    Stop = pipes:new_channel(),
    Before = kept(),
    [{replied, 0} = counter:get(Counter, 60000) || _ <- lists:seq(1, 50000)],
    lists:foreach(fun(N) -> request(N, Stop) end, lists:seq(1, 5000)),
    true = kept() - Before < 100.

request(N, Stop) ->
    Request = pipes:new_channel(0),
    Reply = pipes:squares(Request),
    ok = pipes:give(N, Request),
    {took, 1, _} = pipes:choose([{take, Reply}, {closed, Stop}], 60000),
    ok = pipes:close(Request),
    {closed, 1} = pipes:choose([{closed, Reply}, {closed, Stop}]).

kept() ->
    {dictionary, Entries} = process_info(whereis(metaphor_channels), dictionary),
    ets:info(metaphor_endings, size) + length(Entries) + erlang:system_info(process_count).
