include "global_cardinality_closed.mzn";

/** An older name for `global_cardinality_closed` with bounds on the counts. */
predicate global_cardinality_low_up_closed(
  array [$X] of var int: x, array [$Y] of int: cover, array [$Y] of int: lower_bound, array [$Y] of int: upper_bound
) = global_cardinality_closed(x, cover, lower_bound, upper_bound);
