%% Translated by Metaphor. Run it with escript.
%%! +P 4194304

%% A supervisor that lets its worker crash, and starts it again a limited number of times.
%% `watch` returns the fault, so it is no error: `metaphor run` ends with status 0.
%%
%% outcome: prints ["restart: no connection", "restart: no connection"] Returned(42) with a fault

-module(supervisor_).
-mode(compile).
-export([main/1]).
-compile(nowarn_opportunistic).

-spec worker(integer()) -> integer().
worker(Attempt) when Attempt < 3 -> fail(<<"no connection">>);
worker(_Attempt) -> 42.

-spec supervise(integer(), integer()) -> ending(integer()).
supervise(Attempt, Limit) ->
    case spawn_and_watch(fun() -> worker(Attempt) end) of
        {failed, Why} when Attempt < Limit ->
            print(<<"restart: ", Why/binary>>),
            supervise(Attempt + 1, Limit);
        Ending -> Ending
    end.

-spec main() -> ending(integer()).
main() -> supervise(1, 5).

%%% Built-in types and functions

-type ending(A) :: {returned, A} | {failed, binary()}.

print(Line) -> write_output([Line, $\n]).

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

%% Runs all that a process is to do, and returns how that ends.
run_process(Body) ->
    Ending = ending_of(Body),
    note_fault(Ending),
    Ending.

spawn_and_watch(Body) ->
    {Pid, Ending} = run_in_new_actor(Body),
    catch_fault(Pid),
    Ending.

run_in_new_actor(Body) ->
    {Pid, Monitor} = spawn_monitor(fun() -> exit({ended, run_process(Body)}) end),
    receive
        {'DOWN', Monitor, process, Pid, {ended, Ending}} -> {Pid, Ending};
        {'DOWN', Monitor, process, Pid, Reason} -> exit(Reason)
    end.

%%% ----------------------------------------------------------------------------------------------
%%% The harness. It runs main/0 as a script, until nothing can move, and reports as Metaphor does.
%%% ----------------------------------------------------------------------------------------------

-spec main([string()]) -> no_return().
main(_Args) -> run_main(fun main/0, fun show_value/1).

%% Whether whoever waits in a function has a time-out, or waits for its output to be taken.
wakes_by_itself({Module, _, _}) -> Module =:= timer orelse Module =:= io.

%% The source's name for each tag in main's value, by its number of fields.
value_labels() -> #{{returned, 1} => "Returned", {failed, 1} => "Failed"}.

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

catch_fault(Pid) -> ets:delete(uncaught_faults, Pid).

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
show_value(Value) when is_binary(Value) -> [$", [show_character(C) || <<C/utf8>> <= Value], $"];
show_value(Value) when is_atom(Value) -> map_get({Value, 0}, value_labels());
show_value(Value) when is_tuple(Value) ->
    case show_parts(Value) of
        {Label, [ok]} -> [Label, "()"];
        {Label, Items} -> [Label, $(, show_items(Items), $)]
    end;
show_value(Value) when is_integer(Value) -> integer_to_list(Value).

%% A pair has no label.
show_parts(Tuple) ->
    [Tag | Fields] = tuple_to_list(Tuple),
    case maps:find({Tag, length(Fields)}, value_labels()) of
        {ok, Label} -> {Label, Fields};
        error -> {"", [Tag | Fields]}
    end.

%% A pair at the end of a tuple is more of that tuple.
show_items([{Tag, _} = Last]) when Tag =/= inl, Tag =/= inr, Tag =/= roll ->
    case show_parts(Last) of
        {"", Items} -> show_items(Items);
        _ -> show_value(Last)
    end;
show_items([Last]) -> show_value(Last);
show_items([Item | Items]) -> [show_value(Item), ", ", show_items(Items)].

show_character($\n) -> "\\n";
show_character($\t) -> "\\t";
show_character(C) when C =:= $"; C =:= $\\ -> [$\\, C];
show_character(C) when C < 16#20; C >= 16#7F, C < 16#A0 -> ["\\u{", integer_to_list(C, 16), $}];
show_character(C) -> <<C/utf8>>.
