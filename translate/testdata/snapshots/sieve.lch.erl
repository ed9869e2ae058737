%% Translated by Metaphor. Run it with escript.
%%! +P 4194304

%% The prime sieve, as a pipeline that grows: each prime adds a thread that drops its multiples.
%% The threads overlap in many ways, but each channel has one giver and one taker,
%% so there is only one outcome.
%%
%% outcome: [2, 3, 5, 7, 11]

-module(sieve).
-mode(compile).
-export([main/1]).
-compile(nowarn_opportunistic).

%% A stream is a channel of `Some(n)`, with `None` at its end.
-spec count(integer(), integer(), channel(option(integer()))) -> ok.
count(N, Last, Out) when N > Last -> give(none, Out);
count(N, Last, Out) ->
    give({some, N}, Out),
    count(N + 1, Last, Out).

-spec filter(integer(), channel(option(integer())), channel(option(integer()))) -> ok.
filter(Prime, From, Out) ->
    case take(From) of
        {some, N} ->
            case N rem Prime =:= 0 of
                true -> ok;
                false -> give({some, N}, Out)
            end,
            filter(Prime, From, Out);
        none -> give(none, Out)
    end.

%% The first number to come through all the filters so far is a prime.
-spec primes(channel(option(integer()))) -> [integer()].
primes(From) ->
    case take(From) of
        {some, Prime} ->
            Rest = new_channel(),
            fork(fun() -> filter(Prime, From, Rest) end),
            [Prime | primes(Rest)];
        none -> []
    end.

-spec main() -> [integer()].
main() ->
    Numbers = new_channel(),
    fork(fun() -> count(2, 12, Numbers) end),
    primes(Numbers).

%%% Built-in types and functions

-type option(A) :: none | {some, A}.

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

%% A channel is a name and a capacity. One server keeps the values of all of them.
-type channel(_A) :: {channel, reference(), non_neg_integer() | infinity}.

new_channel() -> new_channel(infinity).

new_channel(Capacity) when Capacity < 0 -> fail(<<"negative capacity">>);
new_channel(Capacity) -> {channel, make_ref(), Capacity}.

give(Value, {channel, _, infinity} = Channel) ->
    channel_server() ! {nobody, Channel, {give, Value}},
    ok;
give(Value, Channel) -> ask_server(Channel, {give, Value}).

take(Channel) -> ask_server(Channel, take).

ask_server(Channel, Request) ->
    Ref = make_ref(),
    channel_server() ! {{self(), Ref}, Channel, Request},
    receive
        {Ref, Reply} -> Reply
    end.

channel_server() -> named_server(metaphor_plain_channels, fun serve_channels/0).

%% Its process dictionary has an entry for each channel whose gives and takes differ in number: the
%% difference, the values, and those who wait. So any other channel costs nothing once it is dropped.
serve_channels() ->
    receive
        {Client, {channel, Name, Capacity}, Request} ->
            Before =
                case erase(Name) of
                    undefined -> {0, queue:new(), queue:new()};
                    Entry -> Entry
                end,
            case serve_request(Client, Request, Capacity, Before) of
                {0, _, _} -> ok;
                After -> put(Name, After)
            end
    end,
    serve_channels().

serve_request(Giver, {give, Value}, _, {Surplus, Values, Takers}) when Surplus < 0 ->
    reply_to(Giver, ok),
    {Surplus + 1, Values, reply_to_oldest(Takers, Value)};
serve_request(Giver, {give, Value}, Capacity, {Surplus, Values, Givers}) when Surplus < Capacity ->
    reply_to(Giver, ok),
    {Surplus + 1, queue:in(Value, Values), Givers};
serve_request(Giver, {give, Value}, _, {Surplus, Values, Givers}) ->
    {Surplus + 1, queue:in(Value, Values), queue:in(Giver, Givers)};
serve_request(Taker, take, _, {Surplus, Values, Givers}) when Surplus > 0 ->
    {{value, Value}, Rest} = queue:out(Values),
    reply_to(Taker, Value),
    {Surplus - 1, Rest, reply_to_oldest(Givers, ok)};
serve_request(Taker, take, _, {Surplus, Values, Takers}) ->
    {Surplus - 1, Values, queue:in(Taker, Takers)}.

reply_to_oldest(Clients, Reply) ->
    case queue:out(Clients) of
        {{value, Oldest}, Rest} ->
            reply_to(Oldest, Reply),
            Rest;
        {empty, _} -> Clients
    end.

reply_to({Pid, Ref}, Reply) -> Pid ! {Ref, Reply};
reply_to(nobody, _) -> ok.

%%% ----------------------------------------------------------------------------------------------
%%% The harness. It runs main/0 as a script, until nothing can move, and reports as Metaphor does.
%%% ----------------------------------------------------------------------------------------------

-spec main([string()]) -> no_return().
main(_Args) -> run_main(fun main/0, fun show_value/1).

%% Whether whoever waits in a function has a time-out, or waits for its output to be taken.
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

%% Writes a value in the source's notation.
show_value(ok) -> "()";
show_value(Value) when is_boolean(Value) -> atom_to_list(Value);
show_value(Value) when is_list(Value) -> [$[, lists:join(", ", [show_value(V) || V <- Value]), $]];
show_value(Value) when is_integer(Value) -> integer_to_list(Value).
