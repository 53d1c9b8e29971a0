include "all_equal.mzn";

/** An older name for `all_equal`. */
predicate all_equal_set(array [$X] of var set of int: x) = all_equal(x);
