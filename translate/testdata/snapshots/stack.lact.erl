%% Translated by Metaphor. Run it with escript.
%%! +P 4194304

%% The concurrent stack of the paper's section 2, with actors. Compare stack.lch.
%%
%% outcome: Some(5)

-module(stack).
-mode(compile).
-export([main/1]).
-export_type([op/1]).
-compile(nowarn_opportunistic).

%% What the stack can be asked. `Pop` carries the address of the actor that wants the answer.
-type op(A) :: {push, A} | {pop, pid()}.

%% A stack that lives in an actor. Its state is the argument of its loop.
-spec stack([term()]) -> no_return().
stack(Items) ->
    receive
        {push, V} -> stack([V | Items]);
        {pop, Client} ->
            case Items of
                [] ->
                    Client ! none,
                    stack([]);
                [X | Rest] ->
                    Client ! {some, X},
                    stack(Rest)
            end
    end.

%% The answer comes to the client's one mailbox, so that has the type `Option(Int)`.
-spec client(pid()) -> option(integer()).
client(S) ->
    S ! {push, 5},
    S ! {pop, self()},
    receive Message -> Message end.

-spec main() -> option(integer()).
main() ->
    S = spawn(fun() -> stack([]) end),
    client(S).

-spec main([string()]) -> no_return().
main(_Args) -> run_main(fun main/0, fun show_value/1).

%% The source's name for each tag in main's value, by its number of fields.
value_labels() -> #{{some, 1} => "Some", {none, 0} => "None"}.

%%% Helpers

-type option(A) :: none | {some, A}.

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

%% The ending is kept, since a wait may come late, and twice.
spawn_awaitable(Body) -> spawn(fun() -> ets:insert(actor_endings, {self(), run_actor(Body)}) end).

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
