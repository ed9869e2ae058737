%%% Processes

%% A receive whose guards may be any code. Choose returns nomatch, or what to do next.
%% Erlang's own interpreter receives in this way.
receive_with(Choose) ->
    Next = prim_eval:'receive'(Choose, infinity),
    Next().

%% A receive with a time-out, whose guards may be any code. Choose returns nomatch, or what to do
%% next. Erlang's own interpreter receives in this way.
receive_within(Timeout, Choose, OnTimeout) ->
    %%#if program
    begin_timeout(),
    Next = prim_eval:'receive'(Choose, Timeout),
    end_timeout(),
    %%#else
    Next = prim_eval:'receive'(Choose, Timeout),
    %%#end
    case Next of
        timeout -> OnTimeout();
        _ -> Next()
    end.

%% An actor of the configuration is sent its body once all have their messages.
await_body() ->
    receive
        Body when is_function(Body, 0) -> Body()
    end.

fork(Body) ->
    %%#if program && faults
    spawn(fun() -> run_process(Body) end),
    %%#else
    spawn(Body),
    %%#end
    ok.

%%#if program
spawn_actor(Body) -> spawn(fun() -> run_process(Body) end).

%%#else
%% A fault ends the process with an error, for the log and for Erlang's monitors.
spawn_actor(Body) ->
    spawn(fun() ->
        case run_process(Body) of
            {returned, _} -> ok;
            {failed, Why} -> fail(Why)
        end
    end).

%%#end
%% Runs all that a process is to do, and returns how that ends.
%%#if (program && faults) || endings
run_process(Body) ->
    Ending = ending_of(Body),
    %%#if program && faults
    note_fault(Ending),
    %%#end
    %%#if endings
    keep_ending(Ending),
    %%#end
    Ending.
%%#else
run_process(Body) -> ending_of(Body).
%%#end

wait(Pid) -> value_of_ending(await_ending(Pid)).

%%#if program && faults
watch(Pid) ->
    Ending = await_ending(Pid),
    catch_fault(Pid),
    Ending.

%%#else
watch(Pid) -> await_ending(Pid).

%%#end
await_ending(Pid) ->
    Monitor = monitor(process, Pid),
    receive
        {'DOWN', Monitor, process, Pid, Reason} -> kept_ending(Pid, Reason)
    end.

spawn_and_wait(Body) ->
    %%#if program && !faults
    {Pid, Monitor} = spawn_monitor(fun() -> exit({ended, {returned, Body()}}) end),
    receive
        {'DOWN', Monitor, process, Pid, {ended, {returned, Value}}} -> Value
    end.
    %%#else
    {_, Ending} = run_in_new_actor(Body),
    value_of_ending(Ending).
    %%#end

spawn_and_watch(Body) ->
    %%#if program && faults
    {Pid, Ending} = run_in_new_actor(Body),
    catch_fault(Pid),
    %%#else
    {_, Ending} = run_in_new_actor(Body),
    %%#end
    Ending.

run_in_new_actor(Body) ->
    {Pid, Monitor} = spawn_monitor(fun() -> exit({ended, run_process(Body)}) end),
    receive
        {'DOWN', Monitor, process, Pid, {ended, Ending}} -> {Pid, Ending};
        {'DOWN', Monitor, process, Pid, Reason} -> exit(Reason)
    end.

%% To wait for an actor that has faulted is to wait for ever.
value_of_ending({returned, Value}) -> Value;
%%#if program
value_of_ending({failed, _}) -> receive after infinity -> ok end.
%%#else
value_of_ending({failed, Why}) ->
    logger:error("~p waits for an actor that has faulted: ~ts", [self(), Why]),
    receive after infinity -> ok end.
%%#end

%%#if results
%% A wait may come late, and twice, so an ending is kept. The usual one needs no row.
keep_ending({returned, ok}) -> true;
%%#else
%% A call may come late, so the reason for a fault is kept.
keep_ending({returned, _}) -> true;
%%#end
keep_ending(Ending) -> ets:insert(endings(), {self(), Ending}).

%% How a process has ended, given the reason that its monitor reported.
kept_ending(Pid, Reason) ->
    case {ets:lookup(endings(), Pid), Reason} of
        {[{_, Ending}], _} -> Ending;
        {[], {ended, Ending}} -> Ending;
        {[], _} when Reason =:= normal; Reason =:= noproc -> {returned, ok};
        {[], _} -> {failed, unicode:characters_to_binary(io_lib:format("~0tp", [Reason]))}
    end.

%% The first process that needs the table makes it, and leaves it to an heir that never ends.
endings() ->
    case ets:whereis(metaphor_endings) of
        undefined ->
            Heir = spawn(fun() -> receive after infinity -> ok end end),
            group_leader(whereis(init), Heir), % or it would stop with the caller's application
            try
                ets:new(metaphor_endings, [named_table, public, {heir, Heir, none}])
            catch
                error:badarg -> exit(Heir, kill) % another process was quicker
            end,
            endings();
        Table -> Table
    end.

%% The process with this name. The first caller starts it.
named_server(Name, Serve) ->
    case whereis(Name) of
        undefined ->
            Pid = spawn(Serve),
            group_leader(whereis(init), Pid), % or it would stop with the caller's application
            try
                register(Name, Pid)
            catch
                error:badarg -> exit(Pid, kill) % another caller was quicker
            end,
            named_server(Name, Serve);
        Pid -> Pid
    end.
