pick_toss() -> rand:uniform(2) =:= 1.
