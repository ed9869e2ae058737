%%% Channels

%% A channel is a number, a capacity and a flag that says whether it is closed. One server keeps
%% all the values and all who wait, so it sees the arms of a choice at one instant.
-type channel(_A) :: {channel, integer(), non_neg_integer() | infinity, atomics:atomics_ref()}.

new_channel() -> new_channel(infinity).

new_channel(Capacity) when Capacity < 0 -> fail(<<"negative capacity">>);
new_channel(Capacity) -> {channel, erlang:unique_integer(), Capacity, atomics:new(1, [])}.

give(Value, Channel) ->
    {gave, 1} = make_offers([offer(1, {give, Value, Channel})], infinity),
    ok.

take(Channel) ->
    {took, 1, Value} = make_offers([offer(1, {take, Channel})], infinity),
    Value.

close({channel, _, _, _} = Channel) -> await_reply(ask_server({close, Channel})).

take_either(Left, Right) ->
    case choose([{take, Left}, {take, Right}]) of
        {took, 1, Value} -> {inl, Value};
        {took, 2, Value} -> {inr, Value}
    end.

choose(Arms) -> choose(Arms, infinity).

%% Takes an arm that is ready, and returns {took, N, Value}, {gave, N} or {closed, N} for the Nth.
%% After Timeout ms it returns timeout. Given default for that, it returns default and never waits.
choose(Arms, Timeout) ->
    Offers = [offer(N, Arm) || {N, Arm} <- lists:enumerate(Arms)],
    %%#if meetings
    case linger(Offers, Timeout) of
        timeout -> make_offers(Offers, Timeout);
        Reply -> Reply
    end.
    %%#else
    make_offers(Offers, Timeout).
    %%#end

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

%%#if timeouts || meetings
make_offers(Offers, Ms) when is_integer(Ms), Ms >= 0, Ms =< 16#FFFFFFFF ->
    await_reply_within(ask_server({choose, Offers, wait}), Ms);
%%#end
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
