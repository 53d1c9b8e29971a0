include "all_different.mzn";

/** An older name for `all_different(xs, {0})`: only zero may repeat. */
predicate all_different_except_0(array [$X] of var int: xs) = all_different(xs, {0});

/** An older name for `all_different(xs, {0})`: only zero may repeat. */
predicate alldifferent_except_0(array [$X] of var int: xs) = all_different(xs, {0});
