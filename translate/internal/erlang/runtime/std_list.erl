list_length(Xs) -> length(Xs).

list_fold(Xs, Start, F) -> lists:foldl(fun(X, Acc) -> F({Acc, X}) end, Start, Xs).

list_map(Xs, F) -> lists:map(F, Xs).

list_each(Xs, F) -> lists:foreach(F, Xs).

list_filter(Xs, Test) -> lists:filter(Test, Xs).

%% Unlike lists:seq/2, it is empty whenever From is the greater.
list_range(From, To) -> lists:seq(From, max(To, From - 1)).

list_reverse(Xs) -> lists:reverse(Xs).

list_concat(Lists) -> lists:append(Lists).

list_sum(Numbers) -> lists:sum(Numbers).

list_member(Xs, Wanted) -> lists:member(Wanted, Xs).

list_find(Xs, Test) ->
    case lists:search(Test, Xs) of
        {value, X} -> {some, X};
        false -> none
    end.

list_any(Xs, Test) -> lists:any(Test, Xs).

list_all(Xs, Test) -> lists:all(Test, Xs).

%% Unlike lists:zip/2, it stops at the end of the shorter list.
list_zip([X | Xs], [Y | Ys]) -> [{X, Y} | list_zip(Xs, Ys)];
list_zip(_, _) -> [].

%% Items with equal keys keep their order.
list_sort_by(Xs, Key) -> [X || {_, X} <- lists:keysort(1, [{Key(X), X} || X <- Xs])].
