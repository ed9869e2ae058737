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
-export_type([
    channel/1,
    offer/1,
    offers/1,
    pick/0,
    request/1,
    reply/1,
    client/1,
    stock/1,
    entry/2,
    stance/0,
    move/1,
    queue/1
]).
-compile(nowarn_opportunistic).

-spec feed([A], channel(A), channel(A)) -> ok.
feed([], Jobs, _Stop) -> close_channel(Jobs);
feed([N | Rest], Jobs, Stop) ->
    select([
        on_give(N, Jobs, fun(ok) -> feed(Rest, Jobs, Stop) end),
        on_closed(Stop, fun(ok) -> ok end)
    ]).

-spec worker(channel(integer()), channel(integer()), channel(integer())) -> ok.
worker(Jobs, Results, Stop) ->
    OnTake = on_take(
        Jobs,
        fun(N) ->
            select([
                on_give(N * N, Results, fun(ok) -> worker(Jobs, Results, Stop) end),
                on_closed(Stop, fun(ok) -> ok end)
            ])
        end
    ),
    select([OnTake, on_closed(Jobs, fun(ok) -> ok end), on_closed(Stop, fun(ok) -> ok end)]).

-spec main() -> integer().
main() ->
    Coordinator = new_coordinator(),
    Jobs = new_shared_bounded(0, Coordinator),
    Results = new_shared_bounded(0, Coordinator),
    Stop = new_shared_bounded(0, Coordinator),
    spawn_actor(fun() -> feed([1, 2, 3], Jobs, Stop) end),
    spawn_actor(fun() -> worker(Jobs, Results, Stop) end),
    spawn_actor(fun() -> worker(Jobs, Results, Stop) end),
    First = take_from(Results),
    close_channel(Stop),
    First.

%% A channel's identity, its capacity, and the actor that keeps its values: its coordinator.
%% Channels that are in one choice share a coordinator, which sees them all at one instant.
-type channel(_A) :: {channel, pid(), integer(), pid()}.

-spec new_shared_bounded(integer(), pid()) -> channel(term()).
new_shared_bounded(Room, Coordinator) ->
    Identity = spawn_actor(fun() -> ok end),
    case Room < 0 of
        true -> fail(<<"negative capacity">>);
        false -> {channel, Identity, Room, Coordinator}
    end.

-spec new_coordinator() -> pid().
new_coordinator() -> spawn_actor(fun() -> coordinate(no_stocks(), [], 1) end).

-spec take_from(channel(A)) -> A.
take_from(C) -> select([on_take(C, fun(V) -> V end)]).

-spec close_channel(channel(term())) -> ok.
close_channel(C) ->
    {channel, _, _, Coordinator} = C,
    Coordinator ! {close, C, self()},
    case receive Message -> Message end of
        refused -> fail(<<"close of a closed channel">>);
        _ -> ok
    end.

%% Waits until one of the arms can be taken, and goes on with it.
%% An arm is an offer for the coordinator, and what to do with the reply.
-spec select([{offer(A), fun((reply(A)) -> B)}]) -> B.
select(Arms) ->
    Reply = ask(offers_of(1, Arms)),
    case Reply of
        {took, Arm, _} ->
            {_, Next} = nth(Arm, Arms),
            Next(Reply);
        {done, Arm} ->
            {_, Next} = nth(Arm, Arms),
            Next(Reply);
        _ -> fail(<<"give to a closed channel">>)
    end.

-spec on_take(channel(A), fun((B) -> C)) -> {offer(A), fun((reply(B)) -> C)}.
on_take(C, Next) -> {{taking, C}, fun(Reply) -> Next(value_of(Reply)) end}.

-spec on_give(A, channel(A), fun((ok) -> B)) -> {offer(A), fun((term()) -> B)}.
on_give(V, C, Next) -> {{giving, V, C}, fun(_) -> Next(ok) end}.

-spec on_closed(channel(A), fun((ok) -> B)) -> {offer(A), fun((term()) -> B)}.
on_closed(C, Next) -> {{closing, C}, fun(_) -> Next(ok) end}.

-type offer(A) :: {taking, channel(A)} | {giving, A, channel(A)} | {closing, channel(A)} | 'else'.

%% Each offer has the number of its arm.
-type offers(A) :: [{integer(), offer(A)}].

%% Which of several moves a client makes. It has not picked yet when it first asks, or has been woken.
-type pick() :: unpicked | woken | {nth, integer()} | linger.

-type request(A) ::
    {choose, client(A), offers(A), pick()}
    %% if the client still waits, look again
    | {withdraw, client(A), offers(A)}
    | {close, channel(A), client(A)}.

-type reply(A) ::
    %% this arm took this value
    {took, integer(), A}
    %% this arm was taken
    | {done, integer()}
    %% the channel is closed
    | refused
    %% ask again, with this pick
    | {again, pick()}
    %% the offers are posted, but need not stay
    | lingering.

-type client(_A) :: pid().

-spec offers_of(integer(), [{A, term()}]) -> [{integer(), A}].
offers_of(_Arm, []) -> [];
offers_of(Arm, [{Offer, _} | Rest]) -> [{Arm, Offer} | offers_of(Arm + 1, Rest)].

-spec value_of(reply(A)) -> A.
value_of({took, _, V}) -> V;
value_of(_Reply) -> fail(<<"a take is answered with a value">>).

-spec coordinator_of([{term(), offer(term())}]) -> pid().
coordinator_of([{_, {taking, C}} | _]) ->
    {channel, _, _, Coordinator} = C,
    Coordinator;
coordinator_of([{_, {giving, _, C}} | _]) ->
    {channel, _, _, Coordinator} = C,
    Coordinator;
coordinator_of([{_, {closing, C}} | _]) ->
    {channel, _, _, Coordinator} = C,
    Coordinator;
coordinator_of([_ | Rest]) -> coordinator_of(Rest);
coordinator_of([]) -> fail(<<"a choice has a channel">>).

%% Makes the offers, and returns the last reply.
-spec ask([{integer(), offer(A)}]) -> reply(A).
ask(Offers) ->
    Coordinator = coordinator_of(Offers),
    Coordinator ! {choose, self(), Offers, unpicked},
    hear(Coordinator, Offers).

-spec hear(pid(), offers(A)) -> reply(A).
hear(Coordinator, Offers) ->
    receive
        {again, Pick} ->
            Coordinator ! {choose, self(), Offers, Pick},
            hear(Coordinator, Offers);
        lingering ->
            Coordinator ! {withdraw, self(), Offers},
            hear(Coordinator, Offers);
        Reply -> Reply
    end.

%% Whether a channel is closed, and its values.
-type stock(A) :: {stock, boolean(), queue(A)}.

%% A channel and its stock.
-type entry(C, A) :: {entry, C, stock(A)}.

%% Whether a client waits, waits again because another was quicker, or only lingers.
-type stance() :: waiting | passed_over | brief.

-spec in_stance(A, [{B, {C, A}}]) -> [{B, {C, A}}].
in_stance(Wanted, Waiters) ->
    flat_map(
        Waiters,
        fun({Client, {Offers, Stance}}) ->
            case same_value(Stance, Wanted) of
                true -> [{Client, {Offers, Stance}}];
                false -> []
            end
        end
    ).

%% Keeps a stock for each channel that is closed or has values, the clients that wait, and the next lot.
-spec coordinate(
    [entry(channel(A), A)],
    [{client(A), {[{integer(), offer(A)}], stance()}}],
    integer()
) ->
    no_return().
coordinate(Stocks, Waiters, Lot) ->
    Received = receive Message -> Message end,
    Found =
        case Received of
            {choose, Client, Offers, unpicked} -> {match, Client, Offers};
            {choose, Client, Offers, woken} -> {match, Client, Offers};
            _ -> nomatch
        end,
    Passes =
        case Found of
            {match, _Client2, Offers2} -> lingers(Offers2, Stocks, Waiters);
            _ -> false
        end,
    case Found of
        {match, Client3, Offers3} when Passes ->
            Count = length_(moves_of(Offers3, Stocks, Waiters)),
            spawn_actor(fun() ->
                N = draw(Count + 1, Lot),
                Value =
                    case N > Count of
                        true -> linger;
                        false -> {nth, N}
                    end,
                Client3 ! {again, Value}
            end),
            coordinate(Stocks, Waiters, advance(Lot));
        _ ->
            Passes2 =
                case Received of
                    {choose, _Client3, Offers3, linger} -> lingers(Offers3, Stocks, Waiters);
                    _ -> false
                end,
            case Received of
                {choose, Client4, Offers4, linger} when Passes2 ->
                    Client4 ! lingering,
                    coordinate(Stocks, Waiters ++ [{Client4, {Offers4, brief}}], Lot);
                {choose, Client4, Offers4, Pick} ->
                    decide(Client4, Offers4, Pick, Stocks, Waiters, Lot);
                {withdraw, Client4, Offers4} ->
                    Others = without(Client4, Waiters),
                    case length_(Others) =:= length_(Waiters) of
                        true -> coordinate(Stocks, Waiters, Lot);
                        false -> decide(Client4, Offers4, unpicked, Stocks, Others, Lot)
                    end;
                {close, C, Client4} ->
                    {stock, IsClosed, Values} = stock_of(C, Stocks),
                    Value =
                        case IsClosed of
                            true -> refused;
                            false -> {done, 0}
                        end,
                    Client4 ! Value,
                    hand_over(restock(C, {stock, true, Values}, Stocks), Waiters, Lot)
            end
    end.

-type move(A) ::
    %% a client takes an arm, and those who waited for that are served
    {alone, {integer(), offer(A)}}
    %% it meets a partner, and each of the two gets a reply
    | {meet, reply(A), client(A), reply(A)}.

%% Makes one of the moves that a client has, or else lets it wait.
-spec decide(
    client(A),
    offers(A),
    pick(),
    [entry(channel(A), A)],
    [{client(A), {[{integer(), offer(A)}], stance()}}],
    integer()
) ->
    no_return().
decide(Client, Offers, Pick, Stocks, Waiters, Lot) ->
    case {moves_of(Offers, Stocks, Waiters), Pick} of
        {[], _} ->
            Stance =
                case Pick =:= unpicked of
                    true -> waiting;
                    false -> passed_over
                end,
            coordinate(Stocks, Waiters ++ [{Client, {Offers, Stance}}], Lot);
        {[Move], _} -> make(Client, Move, Stocks, Waiters, Lot);
        {Moves, {nth, N}} -> make(Client, nth(N, Moves), Stocks, Waiters, Lot);
        {Moves, _} ->
            Count = length_(Moves),
            spawn_actor(fun() -> Client ! {again, {nth, draw(Count, Lot)}} end),
            coordinate(Stocks, Waiters, advance(Lot))
    end.

-spec make(
    client(A),
    move(A),
    [entry(channel(A), A)],
    [{client(A), {[{integer(), offer(A)}], stance()}}],
    integer()
) ->
    no_return().
make(Client, {alone, Arm}, Stocks, Waiters, Lot) ->
    {Reply, Stocks2} = perform(Arm, Stocks),
    Client ! Reply,
    hand_over(Stocks2, Waiters, Lot);
make(Client, {meet, Mine, Partner, Theirs}, Stocks, Waiters, Lot) ->
    Client ! Mine,
    Partner ! Theirs,
    coordinate(Stocks, without(Partner, Waiters), Lot).

%% A partner that only lingers is met at once, since it would be gone after a race.
-spec moves_of(
    [{integer(), offer(A)}],
    [entry(channel(A), term())],
    [{client(A), {[{integer(), offer(A)}], stance()}}]
) ->
    [move(A)].
moves_of(Offers, Stocks, Waiters) ->
    case meetings(Offers, Stocks, in_stance(brief, Waiters)) of
        [] ->
            Meetings = meetings(Offers, Stocks, Waiters),
            Meetings ++ flat_map(alone(Offers, Stocks), fun(Arm) -> [{alone, Arm}] end);
        Urgent -> Urgent
    end.

%% On an open channel with no room, a give and a take are one move.
%% The partner that has waited longest is enough, since any could have come first.
-spec meetings(
    [{integer(), offer(A)}],
    [entry(channel(A), term())],
    [{client(A), {[{integer(), offer(A)}], term()}}]
) ->
    [move(A)].
meetings(Offers, Stocks, Waiters) ->
    flat_map(
        Offers,
        fun(Mine) ->
            first_found(
                Waiters,
                fun({Partner, {Others, _}}) ->
                    flat_map(
                        Others,
                        fun(Theirs) ->
                            Subject = {Mine, Theirs},
                            Passes =
                                case Subject of
                                    {{_I, {giving, _V, C}}, {_J, {taking, D}}} ->
                                        same_value(C, D) andalso is_meeting_place(C, Stocks);
                                    _ -> false
                                end,
                            case Subject of
                                {{I2, {giving, V2, _C2}}, {J2, {taking, _D2}}} when Passes ->
                                    [{meet, {done, I2}, Partner, {took, J2, V2}}];
                                _ ->
                                    Passes2 =
                                        case Subject of
                                            {{_I2, {taking, C2}}, {_J2, {giving, _V2, D2}}} ->
                                                same_value(C2, D2) andalso
                                                    is_meeting_place(C2, Stocks);
                                            _ -> false
                                        end,
                                    case Subject of
                                        {{I3, {taking, _C3}}, {J3, {giving, V3, _D3}}} when Passes2 ->
                                            [{meet, {took, I3, V3}, Partner, {done, J3}}];
                                        _ -> []
                                    end
                            end
                        end
                    )
                end
            )
        end
    ).

-spec is_meeting_place(channel(A), [entry(channel(A), term())]) -> boolean().
is_meeting_place(C, Stocks) ->
    case {C, stock_of(C, Stocks)} of
        {{channel, _, 0, _}, {stock, false, _}} -> true;
        _ -> false
    end.

%% A choice that could go on may first let partners find it, unless it has an else.
-spec lingers(
    [{integer(), offer(A)}],
    [entry(channel(A), term())],
    [{client(A), {[{integer(), offer(A)}], stance()}}]
) ->
    boolean().
lingers(Offers, Stocks, Waiters) ->
    Meetable =
        flat_map(
            Offers,
            fun(Offer) ->
                Found =
                    case Offer of
                        {_, {taking, C}} -> {match, C};
                        {_, {giving, _, C}} -> {match, C};
                        _ -> nomatch
                    end,
                Passes =
                    case Found of
                        {match, C2} -> is_meeting_place(C2, Stocks);
                        _ -> false
                    end,
                case Found of
                    {match, C3} when Passes -> [C3];
                    _ -> []
                end
            end
        ),
    Elses =
        flat_map(
            Offers,
            fun(Offer2) ->
                case Offer2 of
                    {Arm, 'else'} -> [Arm];
                    _ -> []
                end
            end
        ),
    Urgent = meetings(Offers, Stocks, in_stance(brief, Waiters)),
    Meetable =/= [] andalso Elses =:= [] andalso length_(Urgent) =:= 0 andalso
        length_(alone(Offers, Stocks)) > 0.

%% The arms that need no partner: those that are ready, or else the one that gives up.
-spec alone([{A, offer(B)}], [entry(channel(B), term())]) -> [{A, offer(B)}].
alone(Offers, Stocks) ->
    case ready(Offers, Stocks) of
        [] ->
            flat_map(
                Offers,
                fun(Offer) ->
                    case Offer of
                        {_, 'else'} -> [Offer];
                        _ -> []
                    end
                end
            );
        Arms -> Arms
    end.

-spec ready([{A, offer(B)}], [entry(channel(B), term())]) -> [{A, offer(B)}].
ready(Offers, Stocks) ->
    flat_map(
        Offers,
        fun({Arm, Offer}) ->
            case is_ready(Offer, Stocks) of
                true -> [{Arm, Offer}];
                false -> []
            end
        end
    ).

-spec is_ready(offer(A), [entry(channel(A), term())]) -> boolean().
is_ready({taking, C}, Stocks) ->
    {stock, _, Values} = stock_of(C, Stocks),
    size_(Values) > 0;
is_ready({giving, _, C}, Stocks) ->
    {channel, _, Room, _} = C,
    {stock, IsClosed, Values} = stock_of(C, Stocks),
    IsClosed orelse size_(Values) < Room;
is_ready({closing, C}, Stocks) ->
    {stock, IsClosed, Values} = stock_of(C, Stocks),
    IsClosed andalso size_(Values) =:= 0;
is_ready(_Offer, _Stocks) -> false.

%% Takes an arm that needs no partner, and returns the reply and the stocks after it.
-spec perform({integer(), offer(A)}, [entry(channel(A), A)]) ->
    {reply(A), [entry(channel(A), A)]}.
perform({Arm, Offer}, Stocks) ->
    case Offer of
        {taking, C} ->
            {stock, IsClosed, Values} = stock_of(C, Stocks),
            {queue, _, Front, _} = Values,
            Value = {took, Arm, nth(1, Front)},
            {Value, restock(C, {stock, IsClosed, dequeue(Values)}, Stocks)};
        {giving, V, C} ->
            {stock, IsClosed, Values} = stock_of(C, Stocks),
            case IsClosed of
                true -> {refused, Stocks};
                false -> {{done, Arm}, restock(C, {stock, false, enqueue(V, Values)}, Stocks)}
            end;
        _ -> {{done, Arm}, Stocks}
    end.

%% Serves those who have an arm ready, the longest waiting first. One with several must ask again, to pick.
-spec hand_over(
    [entry(channel(A), A)],
    [{client(A), {[{integer(), offer(A)}], stance()}}],
    integer()
) ->
    no_return().
hand_over(Stocks, Waiters, Lot) ->
    case first_due(Waiters, Stocks) of
        [] -> coordinate(Stocks, Waiters, Lot);
        [{Client, [Arm]} | _] -> make(Client, {alone, Arm}, Stocks, without(Client, Waiters), Lot);
        [{Client, _} | _] ->
            Client ! {again, woken},
            hand_over(Stocks, without(Client, Waiters), Lot)
    end.

%% The first client that has any arms ready, with those. One that lingers will ask again by itself.
-spec first_due([{A, {[{B, offer(C)}], stance()}}], [entry(channel(C), term())]) ->
    [{A, [{B, offer(C)}]}].
first_due([], _Stocks) -> [];
first_due([{_, {_, brief}} | Rest], Stocks) -> first_due(Rest, Stocks);
first_due([{Client, {Offers, _}} | Rest], Stocks) ->
    case ready(Offers, Stocks) of
        [] -> first_due(Rest, Stocks);
        Arms -> [{Client, Arms}]
    end.

-spec without(A, [{A, B}]) -> [{A, B}].
without(Client, Waiters) ->
    flat_map(
        Waiters,
        fun({Other, Rest}) ->
            case same_value(Other, Client) of
                true -> [];
                false -> [{Other, Rest}]
            end
        end
    ).

-spec no_stocks() -> [term()].
no_stocks() -> [].

-spec stock_of(A, [entry(A, B)]) -> stock(B).
stock_of(_C, []) -> {stock, false, empty_queue()};
stock_of(C, [{entry, Other, Stock} | Rest]) ->
    case same_value(Other, C) of
        true -> Stock;
        false -> stock_of(C, Rest)
    end.

-spec restock(A, stock(B), [entry(A, B)]) -> [entry(A, B)].
restock(C, Stock, Stocks) ->
    Subject = {Stocks, Stock},
    Passes =
        case Subject of
            {[{entry, Other, _Kept} | _Rest], _} -> not same_value(Other, C);
            _ -> false
        end,
    case Subject of
        {[{entry, Other2, Kept2} | Rest2], _} when Passes ->
            [{entry, Other2, Kept2} | restock(C, Stock, Rest2)];
        {[_ | Rest2], {stock, false, {queue, 0, _, _}}} -> Rest2;
        {[_ | Rest2], _} -> [{entry, C, Stock} | Rest2];
        {[], _} -> [{entry, C, Stock}]
    end.

%% Any number from 1 to n. A race between two actors decides.
-spec any_up_to(integer()) -> integer().
any_up_to(N) when N =:= 1 -> 1;
any_up_to(N) ->
    Judge = self(),
    spawn_actor(fun() -> Judge ! true end),
    spawn_actor(fun() -> Judge ! false end),
    First = receive Message -> Message end,
    _ = receive Message2 -> Message2 end,
    case First of
        true -> N;
        false -> any_up_to(N - 1)
    end.

%% Any number from 1 to n. The lot sees to it that a race which always goes one way starves none.
-spec draw(integer(), integer()) -> integer().
draw(N, Lot) -> 1 + (any_up_to(N) + Lot) rem N.

%% The lots are a sequence of numbers with no simple pattern.
-spec advance(integer()) -> integer().
advance(Lot) -> Lot * 19 rem 167.

%% How many items there are, the oldest in order, and the rest in reverse.
%% The first list is empty only if both are.
-type queue(A) :: {queue, integer(), [A], [A]}.

-spec empty_queue() -> queue(term()).
empty_queue() -> {queue, 0, [], []}.

-spec size_(queue(term())) -> integer().
size_({queue, Count, _, _}) -> Count.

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

%% Joins the lists that f makes of the items.
-spec flat_map([A], fun((A) -> [B])) -> [B].
flat_map([], _F) -> [];
flat_map([Item | Rest], F) ->
    Value = F(Item),
    Value ++ flat_map(Rest, F).

%% The first list that f makes of an item, and that is not empty.
-spec first_found([A], fun((A) -> [B])) -> [B].
first_found([], _F) -> [];
first_found([Item | Rest], F) ->
    case F(Item) of
        [] -> first_found(Rest, F);
        Found -> Found
    end.

%% The item at a place, counted from 1, or the last if there are fewer.
-spec nth(integer(), [A]) -> A.
nth(_Place, []) -> fail(<<"no items">>);
nth(_Place, [Last]) -> Last;
nth(Place, [Item | Rest]) ->
    case Place =< 1 of
        true -> Item;
        false -> nth(Place - 1, Rest)
    end.

-spec main([string()]) -> no_return().
main(_Args) -> run_main(fun main/0, fun integer_to_binary/1).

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

fail(Why) -> error({fault, Why}).

%% Like =:=, but it faults if it comes to two functions before it finds a difference.
same_value(A, _) when is_function(A) ->
    fail(<<"comparison of functions">>);
same_value([A | As], [B | Bs]) ->
    same_value(A, B) andalso same_value(As, Bs);
same_value(A, B) when is_tuple(A), is_tuple(B) ->
    same_value(tuple_to_list(A), tuple_to_list(B));
same_value(A, B) ->
    A =:= B.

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
