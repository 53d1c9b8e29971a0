include "at_least.mzn";

/** An older name for `at_least`. */
predicate at_least_int(int: n, array [$X] of var $$E: x, $$E: v) = at_least(n, x, v);
