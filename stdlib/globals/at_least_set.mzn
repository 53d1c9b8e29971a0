include "at_least.mzn";

/** An older name for `at_least`. */
predicate at_least_set(int: n, array [$X] of var set of $$E: x, set of $$E: v) = at_least(n, x, v);
