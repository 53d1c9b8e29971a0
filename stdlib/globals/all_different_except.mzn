include "all_different.mzn";

/** An older name for `all_different(xs, except)`. */
predicate all_different_except(array [$X] of var $$E: xs, set of $$E: except) = all_different(xs, except);

/** An older name for `all_different(xs, except)`. */
predicate alldifferent_except(array [$X] of var $$E: xs, set of $$E: except) = all_different(xs, except);
