%% Translated by Metaphor. Run it with escript.
%%! +P 4194304

%% Selective receive, from the paper's section 7.2: urgent work first, the rest in order of arrival.
%% Translate it to `plain-receive` to see the save queue that does the same by hand.
%%
%% outcome: ["fire", "lunch", "report"]

-module(priority).
-mode(compile).
-export([main/1]).
-export_type([mail/0]).
-compile(nowarn_opportunistic).

-type mail() :: {job, integer(), binary()} | no_more.

%% Takes the oldest urgent job, and leaves the others in the mailbox as they were.
%% `NoMore` stands in for Erlang's time-out: it is behind every job, so it matches only if none does.
-spec urgent() -> [binary()].
urgent() ->
    receive
        {job, Priority, Name} when Priority > 5 -> [Name | urgent()];
        no_more -> []
    end.

-spec next() -> binary().
next() ->
    receive
        {job, _, Name} -> Name
    end.

-spec main() -> [binary()].
main() ->
    self() ! {job, 1, <<"lunch">>},
    self() ! {job, 2, <<"report">>},
    self() ! {job, 9, <<"fire">>},
    self() ! no_more,
    Urgent = urgent(),
    Next = next(),
    Urgent ++ [Next, next()].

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
show_value(Value) when is_binary(Value) -> [$", [show_character(C) || <<C/utf8>> <= Value], $"];
show_value(Value) when is_list(Value) -> [$[, lists:join(", ", [show_value(V) || V <- Value]), $]];
show_value(Value) when is_integer(Value) -> integer_to_list(Value).

show_character($\n) -> "\\n";
show_character($\t) -> "\\t";
show_character(C) when C =:= $"; C =:= $\\ -> [$\\, C];
show_character(C) when C < 16#20; C >= 16#7F, C < 16#A0 -> ["\\u{", integer_to_list(C, 16), $}];
show_character(C) -> <<C/utf8>>.
