include "decreasing.mzn";

/** An older name for `decreasing`. */
predicate decreasing_float(array [$X] of var float: x) = decreasing(x);
