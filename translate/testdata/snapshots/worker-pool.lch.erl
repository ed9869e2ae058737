%% Translated by Metaphor. Run it with escript.
%%! +P 4194304

%% A pool of workers that is cancelled after its first result, as with Go's context.
%% Closing `stop` reaches everyone at once. Each give also listens for it, or it would leak.
%%
%% outcome: 1
%% outcome: 4

-module('worker-pool').
-mode(compile).
-export([main/1]).
-compile(nowarn_opportunistic).

-spec feed([A], channel(A), channel(term())) -> ok.
feed([], Jobs, _Stop) -> close(Jobs);
feed([N | Rest], Jobs, Stop) ->
    case choose([{give, N, Jobs}, {closed, Stop}]) of
        {gave, 1} -> feed(Rest, Jobs, Stop);
        {closed, 2} -> ok
    end.

-spec worker(channel(integer()), channel(integer()), channel(term())) -> ok.
worker(Jobs, Results, Stop) ->
    case choose([{take, Jobs}, {closed, Jobs}, {closed, Stop}]) of
        {took, 1, N} ->
            case choose([{give, N * N, Results}, {closed, Stop}]) of
                {gave, 1} -> worker(Jobs, Results, Stop);
                {closed, 2} -> ok
            end;
        {closed, 2} -> ok;
        {closed, 3} -> ok
    end.

-spec main() -> integer().
main() ->
    Jobs = new_channel(0),
    Results = new_channel(0),
    Stop = new_channel(0),
    fork(fun() -> feed([1, 2, 3], Jobs, Stop) end),
    fork(fun() -> worker(Jobs, Results, Stop) end),
    fork(fun() -> worker(Jobs, Results, Stop) end),
    First = take(Results),
    close(Stop),
    First.

%%% Built-in types and functions

fail(Why) -> error({fault, Why}).

ending_of(Body) ->
    try
        {returned, Body()}
    catch
        error:{fault, Why} -> {failed, Why};
        error:badarith -> {failed, <<"division by zero">>};
        error:Reason -> abort_run(4, io_lib:format("Erlang cannot go on: ~0tp", [Reason]))
    end.

%%% Processes

fork(Body) ->
    spawn(fun() -> run_process(Body) end),
    ok.

%% Runs all that a process is to do, and returns how that ends.
run_process(Body) ->
    Ending = ending_of(Body),
    note_fault(Ending),
    Ending.

%% The process with this name. The first caller starts it.
named_server(Name, Serve) ->
    case whereis(Name) of
        undefined ->
            Pid = spawn(Serve),
            group_leader(whereis(init), Pid), % or it would stop with the caller's application
            try
                register(Name, Pid)
            catch
                error:badarg -> exit(Pid, kill) % another caller was quicker
            end,
            named_server(Name, Serve);
        Pid -> Pid
    end.

%%% Channels

%% A channel is a number, a capacity and a flag that says whether it is closed. One server keeps
%% all the values and all who wait, so it sees the arms of a choice at one instant.
-type channel(_A) :: {channel, integer(), non_neg_integer() | infinity, atomics:atomics_ref()}.

new_channel(Capacity) when Capacity < 0 -> fail(<<"negative capacity">>);
new_channel(Capacity) -> {channel, erlang:unique_integer(), Capacity, atomics:new(1, [])}.

take(Channel) ->
    {took, 1, Value} = make_offers([offer(1, {take, Channel})], infinity),
    Value.

close({channel, _, _, _} = Channel) -> await_reply(ask_server({close, Channel})).

choose(Arms) -> choose(Arms, infinity).

%% Takes an arm that is ready, and returns {took, N, Value}, {gave, N} or {closed, N} for the Nth.
%% After Timeout ms it returns timeout. Given default for that, it returns default and never waits.
choose(Arms, Timeout) ->
    Offers = [offer(N, Arm) || {N, Arm} <- lists:enumerate(Arms)],
    case linger(Offers, Timeout) of
        timeout -> make_offers(Offers, Timeout);
        Reply -> Reply
    end.

%% Two choices that never have to wait would never meet on a channel with no room.
%% So one choice in a thousand first waits a moment for a partner.
linger(Offers, Timeout) ->
    case Timeout =/= default andalso erlang:phash2(make_ref(), 1000) =:= 0 of
        true ->
            case [Offer || {_, Kind, {channel, _, 0, _}, _} = Offer <- Offers, Kind =/= closed] of
                [] -> timeout;
                Meetings -> make_offers(Meetings, 1)
            end;
        false -> timeout
    end.

offer(N, {take, {channel, _, _, _} = Channel}) -> {N, take, Channel, none};
offer(N, {give, Value, {channel, _, _, _} = Channel}) -> {N, give, Channel, Value};
offer(N, {closed, {channel, _, _, _} = Channel}) -> {N, closed, Channel, none}.

make_offers(Offers, Ms) when is_integer(Ms), Ms >= 0, Ms =< 16#FFFFFFFF ->
    await_reply_within(ask_server({choose, Offers, wait}), Ms);
make_offers(Offers, infinity) -> await_reply(ask_server({choose, Offers, wait}));
make_offers(Offers, default) -> await_reply(ask_server({choose, Offers, default})).

ask_server(Request) ->
    Ref = make_ref(),
    channel_server() ! {{self(), Ref}, Request},
    Ref.

await_reply(Ref) ->
    receive
        {Ref, {failed, Why}} -> fail(Why);
        {Ref, Reply} -> Reply
    end.

%% The server decides whether the withdrawal is in time, so there is always just one reply.
await_reply_within(Ref, Timeout) ->
    receive
        {Ref, {failed, Why}} -> fail(Why);
        {Ref, Reply} -> Reply
    after Timeout ->
        channel_server() ! {{self(), Ref}, withdraw},
        await_reply(Ref)
    end.

channel_server() -> named_server(metaphor_channels, fun serve_channels/0).

%% Its queues are in its process dictionary, which is quicker than a table. One that is empty
%% has no entry, so a channel that holds nothing costs nothing once it is dropped.
serve_channels() ->
    receive
        {Client, {choose, Offers, Otherwise}} ->
            Shuffled = shuffle(Offers),
            case first_ready(Shuffled) of
                none when Otherwise =:= wait -> post_offers(Client, Shuffled);
                none -> reply_to(Client, default);
                Reply -> reply_to(Client, Reply)
            end;
        {Client, {close, Channel}} -> reply_to(Client, mark_closed(Channel));
        {Client, withdraw} -> get(Client) =:= undefined orelse resume(Client, timeout)
    end,
    serve_channels().

%% So that no arm is starved.
shuffle([Offer]) -> [Offer];
shuffle(Offers) -> [Offer || {_, Offer} <- lists:keysort(1, [{rand:uniform(), O} || O <- Offers])].

first_ready([]) -> none;
first_ready([Offer | Others]) ->
    case perform(Offer) of
        none -> first_ready(Others);
        Reply -> Reply
    end.

%% Takes an arm if it is ready. Givers wait only at a full channel, and takers only at an empty one.
perform({N, take, Channel, _}) ->
    case {buffer_of(Channel), wake_oldest(Channel, give, fun(M) -> {gave, M} end)} of
        {{0, _}, none} -> none;
        {{0, _}, {some, Value}} -> {took, N, Value};
        {_, none} -> {took, N, pop_value(Channel)};
        {_, {some, Value}} ->
            push_value(Channel, Value),
            {took, N, pop_value(Channel)}
    end;
perform({N, give, Channel, Value}) ->
    case is_closed(Channel) of
        true -> {failed, <<"give to a closed channel">>};
        false -> give_if_ready(N, Channel, Value)
    end;
perform({N, closed, Channel, _}) ->
    case is_drained(Channel) of
        true -> {closed, N};
        false -> none
    end.

give_if_ready(N, {channel, _, Capacity, _} = Channel, Value) ->
    case {buffer_of(Channel), wake_oldest(Channel, take, fun(M) -> {took, M, Value} end)} of
        {_, {some, _}} -> {gave, N};
        {{Capacity, _}, none} -> none;
        {_, none} ->
            push_value(Channel, Value),
            {gave, N}
    end.

mark_closed({channel, _, _, Closed} = Channel) ->
    case atomics:exchange(Closed, 1, 1) of
        0 ->
            wake_all(Channel, give, fun(_) -> {failed, <<"give to a closed channel">>} end),
            wake_if_drained(Channel),
            ok;
        1 -> {failed, <<"close of a closed channel">>}
    end.

is_closed({channel, _, _, Closed}) -> atomics:get(Closed, 1) =:= 1.

is_drained(Channel) -> is_closed(Channel) andalso element(1, buffer_of(Channel)) =:= 0.

%% How many values a channel has, and a queue of them.
buffer_of({channel, Id, _, _}) ->
    case get(Id) of
        undefined -> {0, queue:new()};
        Buffer -> Buffer
    end.

push_value({channel, Id, _, _} = Channel, Value) ->
    {Count, Values} = buffer_of(Channel),
    put(Id, {Count + 1, queue:in(Value, Values)}).

pop_value({channel, Id, _, _} = Channel) ->
    {Count, Values} = erase(Id),
    {{value, Value}, Rest} = queue:out(Values),
    case Count of
        1 -> wake_if_drained(Channel);
        _ -> put(Id, {Count - 1, Rest})
    end,
    Value.

%% A client that waits is in a queue for each of its arms. Those are trees, by the time of arrival.
post_offers(Client, Offers) ->
    Arrival = erlang:unique_integer([monotonic]),
    Post = fun({N, Kind, {channel, Id, _, _}, Value}) ->
        change_queue({Id, Kind}, fun(Tree) -> gb_trees:enter(Arrival, {Client, N, Value}, Tree) end),
        {Id, Kind}
    end,
    put(Client, {Arrival, lists:map(Post, Offers)}).

resume(Client, Reply) ->
    {Arrival, Keys} = erase(Client),
    [change_queue(Key, fun(Tree) -> gb_trees:delete_any(Arrival, Tree) end) || Key <- Keys],
    reply_to(Client, Reply).

reply_to({Pid, Ref}, Reply) -> Pid ! {Ref, Reply}.

change_queue(Key, Change) ->
    Tree =
        case erase(Key) of
            undefined -> Change(gb_trees:empty());
            Old -> Change(Old)
        end,
    gb_trees:is_empty(Tree) orelse put(Key, Tree).

%% Resumes the client that has waited longest with an arm of this kind, and returns what it offered.
wake_oldest({channel, Id, _, _}, Kind, ReplyFor) ->
    case get({Id, Kind}) of
        undefined -> none;
        Tree ->
            {_, {Client, N, Value}} = gb_trees:smallest(Tree),
            resume(Client, ReplyFor(N)),
            {some, Value}
    end.

wake_all(Channel, Kind, ReplyFor) ->
    case wake_oldest(Channel, Kind, ReplyFor) of
        {some, _} -> wake_all(Channel, Kind, ReplyFor);
        none -> ok
    end.

wake_if_drained(Channel) ->
    is_drained(Channel) andalso wake_all(Channel, closed, fun(N) -> {closed, N} end).

%%% ----------------------------------------------------------------------------------------------
%%% The harness. It runs main/0 as a script, until nothing can move, and reports as Metaphor does.
%%% ----------------------------------------------------------------------------------------------

-spec main([string()]) -> no_return().
main(_Args) -> run_main(fun main/0, fun integer_to_binary/1).

%% Whether whoever waits in a function has a time-out, or waits for its output to be taken.
wakes_by_itself({?MODULE, await_reply_within, 2}) -> true;
wakes_by_itself({Module, _, _}) -> Module =:= timer orelse Module =:= io.

%% Runs Main until nothing can move, prints its value, and halts.
run_main(Main, Show) ->
    [ok = io:setopts(Device, [{encoding, unicode}]) || Device <- [standard_io, standard_error]],
    logger:add_primary_filter(?MODULE, {fun abort_on_error/2, none}),
    Runner = self(),
    ets:new(uncaught_faults, [named_table, public]),
    spawn(fun() -> run_process(fun() -> Runner ! {main, Main()}, ok end) end),
    await_rest(1),
    Stuck =
        receive
            {main, ok} -> [];
            {main, Value} -> write_output([Show(Value), $\n]), []
        after 0 -> ["main did not return\n"]
        end,
    flush_output(),
    report_and_halt([["fault: ", Why, $\n] || {_, Why} <- ets:tab2list(uncaught_faults)] ++ Stuck).

report_and_halt([]) -> halt(0);
report_and_halt(Troubles) ->
    io:put_chars(standard_error, Troubles),
    halt(3).

note_fault({failed, Why}) -> ets:insert(uncaught_faults, {self(), Why});
note_fault({returned, _}) -> true.

%% A look at many processes is slow, so the pause after it is several times as long.
await_rest(Pause) ->
    timer:sleep(Pause),
    case timer:tc(fun is_at_rest/0) of
        {_, true} -> ok;
        {Microseconds, false} -> await_rest(max(min(2 * Pause, 32), Microseconds div 250))
    end.

%% Nothing can move if all others wait, none will wake by itself, and none has run between looks.
%% One that is exiting leaves processes() before its monitors fire, but is still an active task.
is_at_rest() ->
    IsAlone = fun() -> statistics(total_active_tasks_all) =:= 1 end,
    Look = fun() -> [{Pid, process_info(Pid, reductions)} || Pid <- processes() -- [self()]] end,
    Seen = IsAlone() andalso Look(),
    IsQuiet = is_list(Seen) andalso IsAlone() andalso Look() =:= Seen,
    IsQuiet andalso lists:all(fun still_waits/1, Seen).

still_waits({Pid, Reductions}) ->
    case process_info(Pid, [status, reductions, current_function]) of
        [{status, waiting}, Reductions, {_, Function}] -> not wakes_by_itself(Function);
        _ -> false
    end.

write_output(Text) ->
    try
        io:put_chars(Text)
    catch
        error:_ -> abort_output()
    end.

%% Output is written in the background, so a failure shows only at the next write.
flush_output() ->
    write_output(""),
    Queues = [erlang:port_info(Port, queue_size) || Port <- erlang:ports()],
    case lists:sum([Size || {queue_size, Size} <- Queues]) of
        0 -> write_output("");
        _ -> timer:sleep(1), flush_output()
    end.

%% The emulator logs an error at a limit, and OTP's servers do when the output is closed or full.
abort_on_error(#{meta := #{error_logger := #{emulator := true}}} = Event, _) ->
    Report = logger_formatter:format(Event, #{template => [msg]}),
    abort_run(4, ["Erlang cannot go on: ", string:trim(Report)]);
abort_on_error(#{level := error}, _) -> abort_output();
abort_on_error(_, _) -> stop.

abort_output() -> abort_run(2, "cannot write to standard output").

%% Ends the run for a reason that is no fault of the program, so nothing can catch it.
abort_run(Status, Why) ->
    try
        io:put_chars(standard_error, [Why, $\n])
    after
        halt(Status)
    end.
