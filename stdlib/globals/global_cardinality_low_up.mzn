include "global_cardinality.mzn";

/** An older name for `global_cardinality` with bounds on the counts. */
predicate global_cardinality_low_up(
  array [$X] of var int: x, array [$Y] of int: cover, array [$Y] of int: lower_bound, array [$Y] of int: upper_bound
) = global_cardinality(x, cover, lower_bound, upper_bound);
