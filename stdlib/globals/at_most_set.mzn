include "at_most.mzn";

/** An older name for `at_most`. */
predicate at_most_set(int: n, array [$X] of var set of $$E: x, set of $$E: v) = at_most(n, x, v);
