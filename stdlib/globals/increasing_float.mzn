include "increasing.mzn";

/** An older name for `increasing`. */
predicate increasing_float(array [$X] of var float: x) = increasing(x);
