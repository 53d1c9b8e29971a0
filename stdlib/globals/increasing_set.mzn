include "increasing.mzn";

/** An older name for `increasing`. */
predicate increasing_set(array [$X] of var set of int: x) = increasing(x);
