include "decreasing.mzn";

/** An older name for `decreasing`. */
predicate decreasing_bool(array [$X] of var bool: x) = decreasing(x);
