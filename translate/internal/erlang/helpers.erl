-type option(A) :: none | {some, A}.

-type ending(A) :: {returned, A} | {failed, binary()}.

-type either(A, B) :: {inl, A} | {inr, B}.

%% An actor that waits for its output to be taken must keep the run from ending.
print(Line) ->
    ets:insert(actors_due, {self()}),
    write_output([Line, $\n]),
    ets:delete(actors_due, self()),
    ok.

write_output(Text) ->
    try
        io:put_chars(Text)
    catch
        error:_ -> abort_output()
    end.

%% Output is written in the background, so a failure shows only at the next write.
flush_output() ->
    write_output(""),
    Queued = [Size || Port <- erlang:ports(), {queue_size, Size} <- [erlang:port_info(Port, queue_size)]],
    case lists:sum(Queued) of
        0 -> write_output("");
        _ -> timer:sleep(1), flush_output()
    end.

abort_output() -> abort_run(2, "cannot write to standard output").

fail(Why) -> error({fault, Why}).

assert(true) -> ok;
assert(false) -> fail(<<"assertion failed">>).

unroll({roll, Value}) -> Value.

%% Like =:=, but it faults if it comes to two functions before it finds a difference.
same_value(A, _) when is_function(A) ->
    fail(<<"comparison of functions">>);
same_value([A | As], [B | Bs]) ->
    same_value(A, B) andalso same_value(As, Bs);
same_value(A, B) when is_tuple(A), is_tuple(B) ->
    same_value(tuple_to_list(A), tuple_to_list(B));
same_value(A, B) ->
    A =:= B.

sleep(Ms) ->
    timer:sleep(begin_timeout(Ms)),
    end_timeout().

%% Keeps the run from ending while this actor waits, and returns a time that Erlang accepts.
begin_timeout(Ms) ->
    ets:insert(actors_due, {self()}),
    min(max(Ms, 0), 16#FFFFFFFF).

end_timeout() ->
    ets:delete(actors_due, self()),
    ok.

%% A receive whose guards may be any code. Choose returns nomatch, or what to do next.
%% Erlang's own interpreter receives in this way.
receive_with(Choose) ->
    Next = prim_eval:'receive'(Choose, infinity),
    Next().

%% A receive with a time-out, whose guards may be any code. Choose returns nomatch, or what to do next.
receive_within(Ms, Choose, OnTimeout) ->
    Timeout = begin_timeout(Ms),
    Next = try prim_eval:'receive'(Choose, Timeout) after end_timeout() end,
    case Next of
        timeout -> OnTimeout();
        _ -> Next()
    end.

%% An actor of the configuration is sent its body once all have their messages.
await_body() ->
    receive
        Body when is_function(Body, 0) -> Body()
    end.

spawn_actor(Body) -> spawn(fun() -> run_actor(Body) end).

%% The ending is kept, since a wait may come late, and twice.
spawn_awaitable(Body) -> spawn(fun() -> ets:insert(actor_endings, {self(), run_actor(Body)}) end).

wait(Pid) -> value_of_ending(await_ending(Pid)).

watch(Pid) ->
    Ending = await_ending(Pid),
    ets:delete(actor_faults, Pid),
    Ending.

await_ending(Pid) ->
    Monitor = monitor(process, Pid),
    receive
        {'DOWN', Monitor, process, Pid, _} -> ets:lookup_element(actor_endings, Pid, 2)
    end.

spawn_and_wait(Body) ->
    {_, Ending} = run_in_new_actor(Body),
    value_of_ending(Ending).

spawn_and_watch(Body) ->
    {Pid, Ending} = run_in_new_actor(Body),
    ets:delete(actor_faults, Pid),
    Ending.

run_in_new_actor(Body) ->
    {Pid, Monitor} = spawn_monitor(fun() -> exit(run_actor(Body)) end),
    receive
        {'DOWN', Monitor, process, Pid, Ending} -> {Pid, Ending}
    end.

%% To wait for an actor that has faulted is to wait for ever.
value_of_ending({returned, Value}) -> Value;
value_of_ending({failed, _}) -> receive after infinity -> ok end.

%% Returns how Body ends. A fault counts against the run until a watch returns it.
run_actor(Body) ->
    try
        {returned, Body()}
    catch
        error:{fault, Why} -> record_fault(Why);
        error:badarith -> record_fault(<<"division by zero">>);
        error:Reason -> abort_run(4, io_lib:format("Erlang cannot go on: ~0tp", [Reason]))
    end.

record_fault(Why) ->
    ets:insert(actor_faults, {self(), Why}),
    {failed, Why}.

%% Ends the run for a reason that is no fault of the program, so nothing can watch for it.
abort_run(Status, Why) ->
    try
        io:put_chars(standard_error, [Why, $\n])
    after
        halt(Status)
    end.

%% The emulator logs an error when it meets a limit, and OTP's servers do when the output is closed or full.
abort_on_error(#{meta := #{error_logger := #{emulator := true}}} = Event, _) ->
    Report = logger_formatter:format(Event, #{template => [msg]}),
    abort_run(4, ["Erlang cannot go on: ", string:trim(Report)]);
abort_on_error(#{level := error}, _) ->
    abort_output();
abort_on_error(_, _) ->
    stop.

%% Runs Main as an actor until nothing can move, prints its value, and halts.
run_main(Main, Show) ->
    [ok = io:setopts(Device, [{encoding, unicode}]) || Device <- [standard_io, standard_error]],
    logger:add_primary_filter(?MODULE, {fun abort_on_error/2, none}),
    [ets:new(Table, [named_table, public]) || Table <- [actor_endings, actor_faults, actors_due]],
    Runner = self(),
    spawn_awaitable(fun() -> Runner ! {main, Main()}, ok end),
    await_rest(1),
    Stuck =
        receive
            {main, ok} -> [];
            {main, Value} -> print(Show(Value)), []
        after 0 -> ["main did not return\n"]
        end,
    flush_output(),
    Troubles = [["fault: ", Why, $\n] || {_, Why} <- ets:tab2list(actor_faults)] ++ Stuck,
    io:put_chars(standard_error, Troubles),
    halt(if Troubles =:= [] -> 0; true -> 3 end).

%% Nothing can move if all others wait, none is due to wake, and none has run between two looks.
%% One that is exiting leaves processes() before its monitors fire, but is still an active task.
await_rest(Pause) ->
    timer:sleep(Pause),
    Look = fun() -> work_of_waiting(processes() -- [self()], #{}) end,
    Quiet = fun() -> statistics(total_active_tasks_all) =:= 1 andalso ets:info(actors_due, size) =:= 0 end,
    First = Quiet() andalso Look(),
    case is_map(First) andalso Quiet() andalso First =:= Look() of
        true -> ok;
        false -> await_rest(min(2 * Pause, 32))
    end.

work_of_waiting([], Work) ->
    Work;
work_of_waiting([Pid | Pids], Work) ->
    case process_info(Pid, [status, reductions]) of
        [{status, waiting}, {reductions, Count}] -> work_of_waiting(Pids, Work#{Pid => Count});
        _ -> busy
    end.

%% Writes a value in the source's notation.
show_value(ok) -> "()";
show_value(Value) when is_boolean(Value) -> atom_to_list(Value);
show_value(Value) when is_atom(Value) -> map_get({Value, 0}, value_labels());
show_value(Value) when is_integer(Value) -> integer_to_list(Value);
show_value(Value) when is_binary(Value) -> [$", [show_character(C) || <<C/utf8>> <= Value], $"];
show_value(Value) when is_list(Value) -> [$[, lists:join(", ", [show_value(V) || V <- Value]), $]];
show_value(Value) when is_function(Value) -> "<fun>";
show_value(Value) when is_pid(Value) -> "<ref>";
show_value({Tag, Value}) when Tag =:= inl; Tag =:= inr; Tag =:= roll ->
    case show_value(Value) of
        [First | _] = Text when is_binary(First); First =:= $- -> [atom_to_binary(Tag), " (", Text, $)];
        Text -> [atom_to_binary(Tag), $\s, Text]
    end;
show_value(Value) ->
    case show_parts(Value) of
        {Label, [ok]} -> [Label, "()"];
        {Label, Items} -> [Label, $(, show_items(Items), $)]
    end.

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
