%%% Channels

%% A channel is a name and a capacity. One server keeps the values of all of them.
-type channel(_A) :: {channel, reference(), non_neg_integer() | infinity}.

new_channel() -> new_channel(infinity).

%%#if faults
new_channel(Capacity) when Capacity < 0 -> fail(<<"negative capacity">>);
%%#end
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
