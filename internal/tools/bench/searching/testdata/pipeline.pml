/* The twin of pipeline.lch, with the same processes and messages. Reply channels travel in messages, as they do there.
   Promela has no functions as values: each closure given to `go` is a proctype, and pump's `f` is a macro's argument.
   Nor does it free a channel: a reader has one reply channel, which is empty again after each recv. None is 0.
   Variables are cleared after use, channels to the unset `nobody`, so that they do not tell equal states apart. */
#define None 0

chan nums = [2] of { chan };
chan squares[2] = [1] of { chan };
chan merged = [1] of { chan };
chan done = [1] of { bit };
chan wg = [2] of { bit };
chan ended = [6] of { bit };
chan replies[5] = [1] of { byte };

proctype answerNone(chan c) {
  chan reader, nobody;
end:
  do
  :: atomic { c?reader; reader!None; reader = nobody }
  od
}

inline recv(c, v) { c!reply; reply?v }

/* Leaves the loop that it is in when done is closed. */
inline sendOr(v, c) {
  if
  :: atomic { c?reader; reader!v; reader = nobody }
  :: atomic { done?_; done!0 }; break
  fi
}

inline pump(image) {
  do
  :: recv(from, n);
     if
     :: n == None -> break
     :: else -> sendOr(image, out); n = 0
     fi
  od;
  n = 0
}

proctype gen() {
  chan reader, nobody;
  byte n;
  for (n : 2 .. 3) { sendOr(n, nums) };
  atomic { n = 0; run answerNone(nums); ended!0 }
}

proctype sq(chan from, out, reply) {
  chan reader, nobody;
  byte n;
  xr reply;
  pump(n * n);
  atomic { run answerNone(out); ended!0 }
}

proctype forward(chan from, out, reply) {
  chan reader, nobody;
  byte n;
  xr reply;
  xs from;
  pump(n);
  atomic { wg!0; ended!0 }
}

proctype closeMerged() {
  xr wg;
  wg?_; wg?_;
  atomic { run answerNone(merged); ended!0 }
}

init {
  chan reply = replies[4];
  byte first, i;
  xr ended;
  xs merged;
  atomic {
    run gen();
    run sq(nums, squares[0], replies[0]);
    run sq(nums, squares[1], replies[1]);
    run forward(squares[0], merged, replies[2]);
    run forward(squares[1], merged, replies[3]);
    run closeMerged()
  };
  recv(merged, first);
  done!0;
  for (i : 1 .. 6) { ended?_ };
  assert(first == 4 || first == 9)
}
