include "decreasing.mzn";

/** An older name for `decreasing`. */
predicate decreasing_set(array [$X] of var set of int: x) = decreasing(x);
