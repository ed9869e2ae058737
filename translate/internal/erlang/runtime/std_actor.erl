%% Each call has a process of its own, so a late reply reaches no other call, and none is kept.
%% That process starts to wait once the request is made, since Request may use the caller's mailbox.
actor_call(Server, Request, Ms) ->
    Call = spawn(fun() -> receive start -> exit(await_answer(Server, clamp_time(Ms))) end end),
    Server ! Request({?Caller, Call}),
    Monitor = monitor(process, Call),
    Call ! start,
    receive
        {'DOWN', Monitor, process, Call, Answer} -> Answer
    end.

await_answer(Server, Timeout) ->
    Monitor = monitor(process, Server),
    receive
        {'DOWN', Monitor, process, Server, Reason} ->
            %%#if program && faults
            catch_fault(Server),
            %%#end
            case kept_ending(Server, Reason) of
                {returned, _} -> {?Down, <<"returned">>};
                {failed, Why} -> {?Down, Why}
            end;
        Answer -> Answer
    after Timeout -> ?TimedOut
    end.
