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
-export_type([request/1, queue/1]).
-compile(nowarn_opportunistic).

%% A stream is a channel of `Some(n)`, with `None` at its end.
-spec count(integer(), integer(), pid()) -> ok.
count(N, Last, Out) when N > Last -> give_to(none, Out);
count(N, Last, Out) ->
    give_to({some, N}, Out),
    count(N + 1, Last, Out).

-spec filter(integer(), pid(), pid()) -> ok.
filter(Prime, From, Out) ->
    case take_from(From) of
        {some, N} ->
            case N rem Prime =:= 0 of
                true -> ok;
                false -> give_to({some, N}, Out)
            end,
            filter(Prime, From, Out);
        none -> give_to(none, Out)
    end.

%% The first number to come through all the filters so far is a prime.
-spec primes(pid()) -> [integer()].
primes(From) ->
    case take_from(From) of
        {some, Prime} ->
            Rest = new_channel(),
            spawn_actor(fun() -> filter(Prime, From, Rest) end),
            [Prime | primes(Rest)];
        none -> []
    end.

-spec main() -> [integer()].
main() ->
    Numbers = new_channel(),
    spawn_actor(fun() -> count(2, 12, Numbers) end),
    primes(Numbers).

-type request(A) :: {give, A} | {take, pid()}.

-spec new_channel() -> pid().
new_channel() -> spawn_actor(fun() -> channel_of([]) end).

-spec give_to(term(), pid()) -> ok.
give_to(V, C) ->
    C ! {give, V},
    ok.

%% In λact a new actor must hear the answer, so that one thread can take values of many types.
-spec take_from(pid()) -> term().
take_from(C) ->
    C ! {take, self()},
    receive Message -> Message end.

-spec channel_of([term()]) -> no_return().
channel_of(Values) -> channel(queue_of(Values), empty_queue()).

%% Keeps the values that nobody has taken, or else the takers that wait for one.
-spec channel(queue(term()), queue(pid())) -> no_return().
channel(Values, Takers) ->
    Received = receive Message -> Message end,
    case {Received, Values, Takers} of
        {{give, V}, _, {queue, _, [Taker | _], _}} ->
            Taker ! V,
            channel(Values, dequeue(Takers));
        {{give, V}, _, _} -> channel(enqueue(V, Values), Takers);
        {{take, Taker}, {queue, _, [V | _], _}, _} ->
            Taker ! V,
            channel(dequeue(Values), Takers);
        {{take, Taker}, _, _} -> channel(Values, enqueue(Taker, Takers))
    end.

%% How many items there are, the oldest in order, and the rest in reverse.
%% The first list is empty only if both are.
-type queue(A) :: {queue, integer(), [A], [A]}.

-spec empty_queue() -> queue(term()).
empty_queue() -> {queue, 0, [], []}.

-spec queue_of([A]) -> queue(A).
queue_of(Items) -> {queue, length_(Items), Items, []}.

%% A short queue stays in one list, so that a search sees when two are equal.
-spec enqueue(A, queue(A)) -> queue(A).
enqueue(Item, {queue, Count, Front, []}) when Count < 8 ->
    {queue, Count + 1, Front ++ [Item], []};
enqueue(Item, {queue, Count, Front, Back}) -> {queue, Count + 1, Front, [Item | Back]}.

%% Drops the oldest item.
-spec dequeue(queue(A)) -> queue(A).
dequeue({queue, Count, [_, Next | Front], Back}) -> {queue, Count - 1, [Next | Front], Back};
dequeue({queue, Count, _, Back}) -> {queue, Count - 1, reverse_onto(Back, []), []}.

-spec reverse_onto([A], [A]) -> [A].
reverse_onto([], Done) -> Done;
reverse_onto([Item | Rest], Done) -> reverse_onto(Rest, [Item | Done]).

-spec length_([term()]) -> integer().
length_([]) -> 0;
length_([_ | Rest]) -> 1 + length_(Rest).

-spec main([string()]) -> no_return().
main(_Args) -> run_main(fun main/0, fun show_value/1).

%% The source's name for each tag in main's value, by its number of fields.
value_labels() -> #{}.

%%% Helpers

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

spawn_actor(Body) -> spawn(fun() -> run_actor(Body) end).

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
