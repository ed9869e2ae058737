/* The twin of philosophers.lch. Every message is (), so the order of gives cannot matter, and they join the take before them. */
#define N 8

chan forks[N] = [1] of { bit };
chan done = [N] of { bit };

proctype dine(chan a, b) {
  byte meals = 2;
  do
  :: a?_;
     atomic {
       b?_; a!0; b!0; meals--;
       if
       :: meals == 0 -> done!0; break
       :: else
       fi
     }
  od
}

init {
  byte i;
  xr done;
  atomic {
    for (i : 0 .. N - 1) { forks[i]!0 };
    for (i : 0 .. N - 2) { run dine(forks[i], forks[i + 1]) };
    run dine(forks[0], forks[N - 1])
  };
  for (i : 1 .. N) { done?_ };
  /* The outcome is that main gets here: pan reports an invalid end state otherwise. */
  atomic { for (i : 0 .. N - 1) { assert(len(forks[i]) == 1) } }
}
