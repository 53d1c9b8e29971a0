include "exactly.mzn";

/** An older name for `exactly`. */
predicate exactly_set(int: n, array [$X] of var set of $$E: x, set of $$E: v) = exactly(n, x, v);
