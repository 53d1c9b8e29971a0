include "increasing.mzn";

/** An older name for `increasing`. */
predicate increasing_int(array [$X] of var $$E: x) = increasing(x);
