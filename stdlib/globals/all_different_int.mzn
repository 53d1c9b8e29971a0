include "all_different.mzn";

/** An older name for `all_different`. */
predicate all_different_int(array [int] of var int: x) = all_different(x);
