/* The twin of commit.lact. `wait` is a receive from a channel that holds the actor's result.
   A cohort's Query always comes before its decision, so its selective receives are plain ones. */
#define N 14

mtype = { Query, Commit, Abort };

chan coordinator = [N] of { bool };
chan mailbox[N] = [2] of { mtype };
chan result[N] = [1] of { bool };

proctype cohort(chan me, ended; bool vote) {
  xr me;
  xs ended;
  atomic { me?Query; coordinator!vote };
  if
  :: atomic { me?Commit -> ended!true }
  :: atomic { me?Abort -> ended!false }
  fi
}

/* A loop of sends that no other process races with. */
inline tellAll(message) {
  atomic { for (i : 0 .. N - 1) { mailbox[i]!message }; i = 0 }
}

init {
  byte i;
  bool yes = true;
  xr coordinator;
  atomic { for (i : 0 .. N - 1) { run cohort(mailbox[i], result[i], i != 1) } };
  tellAll(Query);
  /* Like &&, this stops at the first no, and leaves the other votes in the mailbox. */
  do
  :: atomic {
       coordinator?yes; i++;
       if
       :: i == N || !yes -> i = 0; break
       :: else
       fi
     }
  od;
  tellAll((yes -> Commit : Abort));
  atomic { for (i : 0 .. N - 1) { result[i]?yes; assert(!yes) } }
}
