/* The twin of chameneos.lact. A creature has one message under way at most, so only sends to the mall race.
   Variables are cleared after use, channels to the unset `nobody`, so that they do not tell equal states apart. */
#define N 6
#define MEETINGS 6

/* Red, yellow and blue are 0, 1 and 2. */
#define complement(a, b) (a == b -> a : 3 - a - b)

mtype = { Meet, Count, Partner, Change, Exit };

chan mall = [N] of { mtype, byte, chan };
chan mailbox[N] = [1] of { mtype, byte, chan };

proctype chameneo(chan me; byte color) {
  byte met, other;
  chan peer, nobody;
  xr me;
meet:
  mall!Meet(color, me);
  do
  :: atomic {
       me?Partner(other, peer);
       color = complement(color, other);
       peer!Change(color, nobody);
       met++; other = 0; peer = nobody
     };
     goto meet
  :: atomic { me?Change(color, _); met++; mall!Meet(color, me) }
  :: atomic { me?Exit(_, _); mall!Count(met, nobody); met = 0; color = 0; break }
  od
}

init {
  byte n = MEETINGS, faded, sum, v;
  chan who, waiting, nobody;
  xr mall;
  atomic { for (v : 0 .. N - 1) { run chameneo(mailbox[v], v % 3) }; v = 0 };
  do
  :: atomic {
       mall?Count(v, _); faded++; sum = sum + v; v = 0;
       if
       :: faded == N -> break
       :: else
       fi
     }
  :: atomic {
       mall?Meet(v, who);
       if
       :: n == 0 -> who!Exit(0, nobody)
       :: n > 0 && waiting == nobody -> waiting = who
       :: n > 0 && waiting != nobody -> waiting!Partner(v, who); waiting = nobody; n--
       fi;
       v = 0; who = nobody
     }
  od;
  assert(sum == 2 * MEETINGS)
}
