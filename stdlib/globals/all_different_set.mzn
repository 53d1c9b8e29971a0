include "all_different.mzn";

/** An older name for `all_different`. */
predicate all_different_set(array [int] of var set of int: x) = all_different(x);
