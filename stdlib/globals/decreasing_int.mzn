include "decreasing.mzn";

/** An older name for `decreasing`. */
predicate decreasing_int(array [$X] of var $$E: x) = decreasing(x);
