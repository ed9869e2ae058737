-module(nothing).
-export([main/1]).

main(_) -> ok.
