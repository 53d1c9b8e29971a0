include "increasing.mzn";

/** An older name for `increasing`. */
predicate increasing_bool(array [$X] of var bool: x) = increasing(x);
