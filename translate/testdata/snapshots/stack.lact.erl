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

%%% Built-in types and functions

-type option(A) :: none | {some, A}.

%%% ----------------------------------------------------------------------------------------------
%%% The harness. It runs main/0 as a script, until nothing can move, and reports as Metaphor does.
%%% ----------------------------------------------------------------------------------------------

-spec main([string()]) -> no_return().
main(_Args) -> run_main(fun main/0, fun show_value/1).

%% Whether whoever waits in a function has a time-out, or waits for its output to be taken.
wakes_by_itself({Module, _, _}) -> Module =:= timer orelse Module =:= io.

%% The source's name for each tag in main's value, by its number of fields.
value_labels() -> #{{some, 1} => "Some", {none, 0} => "None"}.

%% Runs Main until nothing can move, prints its value, and halts.
run_main(Main, Show) ->
    [ok = io:setopts(Device, [{encoding, unicode}]) || Device <- [standard_io, standard_error]],
    logger:add_primary_filter(?MODULE, {fun abort_on_error/2, none}),
    Runner = self(),
    spawn(fun() -> Runner ! {main, Main()} end),
    await_rest(1),
    Stuck =
        receive
            {main, ok} -> [];
            {main, Value} -> write_output([Show(Value), $\n]), []
        after 0 -> ["main did not return\n"]
        end,
    flush_output(),
    report_and_halt(Stuck).

report_and_halt([]) -> halt(0);
report_and_halt(Troubles) ->
    io:put_chars(standard_error, Troubles),
    halt(3).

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
