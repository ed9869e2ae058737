%% A map, and its keys with the newest first. So two tables are equal only if their orders are.
-type dict(K, V) :: {dict, [K], #{K => V}}.

dict_empty() -> {dict, [], #{}}.

dict_put({dict, Keys, Map}, Key, Value) when is_map_key(Key, Map) ->
    {dict, Keys, Map#{Key := Value}};
dict_put({dict, Keys, Map}, Key, Value) ->
    {dict, [Key | Keys], Map#{Key => Value}}.

dict_get({dict, _, Map}, Key) when is_map_key(Key, Map) -> {some, map_get(Key, Map)};
dict_get({dict, _, _}, _Key) -> none.

dict_remove({dict, Keys, Map}, Key) -> {dict, lists:delete(Key, Keys), maps:remove(Key, Map)}.

dict_keys({dict, Keys, _}) -> lists:reverse(Keys).

dict_values({dict, Keys, Map}) -> [map_get(Key, Map) || Key <- lists:reverse(Keys)].

dict_to_list({dict, Keys, Map}) -> [{Key, map_get(Key, Map)} || Key <- lists:reverse(Keys)].
