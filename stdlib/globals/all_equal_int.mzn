include "all_equal.mzn";

/** An older name for `all_equal`. */
predicate all_equal_int(array [$X] of var $$E: x) = all_equal(x);
