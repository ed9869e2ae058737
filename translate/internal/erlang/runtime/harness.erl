%% Runs Main until nothing can move, prints its value, and halts.
run_main(Main, Show) ->
    [ok = io:setopts(Device, [{encoding, unicode}]) || Device <- [standard_io, standard_error]],
    logger:add_primary_filter(?MODULE, {fun abort_on_error/2, none}),
    Runner = self(),
    %%#if faults
    ets:new(uncaught_faults, [named_table, public]),
    spawn(fun() -> run_process(fun() -> Runner ! {main, Main()}, ok end) end),
    %%#else
    spawn(fun() -> Runner ! {main, Main()} end),
    %%#end
    await_rest(1),
    Stuck =
        receive
            {main, ok} -> [];
            {main, Value} -> write_output([Show(Value), $\n]), []
        after 0 -> ["main did not return\n"]
        end,
    flush_output(),
    %%#if faults
    report_and_halt([["fault: ", Why, $\n] || {_, Why} <- ets:tab2list(uncaught_faults)] ++ Stuck).
    %%#else
    report_and_halt(Stuck).
    %%#end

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
    %%#if marks
    case process_info(Pid, [status, reductions, current_function, dictionary]) of
        [{status, waiting}, Reductions, {_, Function}, {_, Dictionary}] ->
            not (wakes_by_itself(Function) orelse lists:keymember(in_timeout, 1, Dictionary));
    %%#else
    case process_info(Pid, [status, reductions, current_function]) of
        [{status, waiting}, Reductions, {_, Function}] -> not wakes_by_itself(Function);
    %%#end
        _ -> false
    end.

%% Marks a wait with a time-out, where the function that it is in does not show that.
begin_timeout() -> put(in_timeout, true).

end_timeout() -> erase(in_timeout).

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
%%#if shows_strings
show_value(Value) when is_binary(Value) -> [$", [show_character(C) || <<C/utf8>> <= Value], $"];
%%#end
%%#if shows_lists
show_value(Value) when is_list(Value) -> [$[, lists:join(", ", [show_value(V) || V <- Value]), $]];
%%#end
%%#if shows_functions
show_value(Value) when is_function(Value) -> "<fun>";
%%#end
%%#if shows_actors
show_value(Value) when is_pid(Value) -> "<ref>";
%%#end
%%#if shows_channels && plain_channels
show_value({channel, Name, _}) when is_reference(Name) -> "<ref>";
%%#elif shows_channels
show_value({channel, _, _, Flag}) when is_reference(Flag) -> "<ref>";
%%#end
%%#if shows_sums
show_value({Tag, Value}) when Tag =:= inl; Tag =:= inr; Tag =:= roll ->
    case show_value(Value) of
        [First | _] = Text when is_binary(First); First =:= $- ->
            [atom_to_binary(Tag), " (", Text, $)];
        Text -> [atom_to_binary(Tag), $\s, Text]
    end;
%%#end
%%#if shows_tuples
show_value(Value) when is_atom(Value) -> map_get({Value, 0}, value_labels());
show_value(Value) when is_tuple(Value) ->
    case show_parts(Value) of
        {Label, [ok]} -> [Label, "()"];
        {Label, Items} -> [Label, $(, show_items(Items), $)]
    end;
%%#end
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
