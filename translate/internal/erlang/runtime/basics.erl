%%% Built-in types and functions

-type option(A) :: none | {some, A}.

-type ending(A) :: {returned, A} | {failed, binary()}.

-type either(A, B) :: {inl, A} | {inr, B}.

%%#if program
print(Line) -> write_output([Line, $\n]).

%%#else
print(Line) -> io:put_chars([Line, $\n]).

%%#end
fail(Why) -> error({fault, Why}).

assert(true) -> ok;
assert(false) -> fail(<<"assertion failed">>).

recover(F) -> ending_of(fun() -> F(ok) end).

ending_of(Body) ->
    try
        {returned, Body()}
    catch
        error:{fault, Why} -> {failed, Why};
        %%#if program
        error:badarith -> {failed, <<"division by zero">>};
        error:Reason -> abort_run(4, io_lib:format("Erlang cannot go on: ~0tp", [Reason]))
        %%#else
        error:badarith -> {failed, <<"division by zero">>}
        %%#end
    end.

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

%% The nearest time that Erlang can wait for.
clamp_time(Ms) -> min(max(Ms, 0), 16#FFFFFFFF).
