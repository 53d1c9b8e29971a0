include "global_cardinality_low_up.mzn";

/** `count[i]` is the number of elements of `xs` that equal `cover[i]`. Every element of `xs` is in `cover`. */
predicate global_cardinality_closed(
  array [$X] of var $$E: xs, array [$Y] of $$E: cover, array [$Y] of var int: count
) =
  assert(index_sets_agree(cover, count), "global_cardinality_closed: cover and count must have the same index set",
    fzn_global_cardinality_closed(array1d(xs), array1d(cover), array1d(count)));

/**
  The number of elements of `xs` that equal `cover[i]` is between `lower_bound[i]` and `upper_bound[i]`. Every element
  of `xs` is in `cover`.
*/
predicate global_cardinality_closed(
  array [$X] of var $$E: xs, array [$Y] of $$E: cover, array [$Y] of int: lower_bound, array [$Y] of int: upper_bound
) =
  assert(index_sets_agree(cover, lower_bound) /\ index_sets_agree(cover, upper_bound),
    "global_cardinality_closed: cover, lower_bound and upper_bound must have the same index set",
    fzn_global_cardinality_low_up_closed(
      array1d(xs), array1d(cover), array1d(lower_bound), array1d(upper_bound)));

/**
  `count[i]` is the number of elements of `xs` that equal `cover[i]`. Every element of `xs` that occurs is in `cover`.
*/
predicate global_cardinality_closed(
  array [$X] of var opt $$E: xs, array [$Y] of $$E: cover, array [$Y] of var int: count
) =
  assert(index_sets_agree(cover, count), "global_cardinality_closed: cover and count must have the same index set",
    fzn_global_cardinality_closed_opt(array1d(xs), array1d(cover), array1d(count)));

/**
  The number of elements of `xs` that equal `cover[i]` is between `lower_bound[i]` and `upper_bound[i]`. Every element
  of `xs` that occurs is in `cover`.
*/
predicate global_cardinality_closed(
  array [$X] of var opt $$E: xs,
  array [$Y] of $$E: cover,
  array [$Y] of int: lower_bound,
  array [$Y] of int: upper_bound
) =
  assert(index_sets_agree(cover, lower_bound) /\ index_sets_agree(cover, upper_bound),
    "global_cardinality_closed: cover, lower_bound and upper_bound must have the same index set",
    fzn_global_cardinality_low_up_closed_opt(
      array1d(xs), array1d(cover), array1d(lower_bound), array1d(upper_bound)));

/** `count[i]` is the number of sets in `xs` that contain `cover[i]`. The sets contain no other values. */
predicate global_cardinality_closed(
  array [$X] of var set of $$E: xs, array [$Y] of $$E: cover, array [$Y] of var int: count
) =
  assert(index_sets_agree(cover, count), "global_cardinality_closed: cover and count must have the same index set",
    fzn_global_cardinality_closed_set(array1d(xs), array1d(cover), array1d(count)));

/**
  The number of sets in `xs` that contain `cover[i]` is between `lower_bound[i]` and `upper_bound[i]`. The sets
  contain no other values.
*/
predicate global_cardinality_closed(
  array [$X] of var set of $$E: xs,
  array [$Y] of $$E: cover,
  array [$Y] of int: lower_bound,
  array [$Y] of int: upper_bound
) =
  assert(index_sets_agree(cover, lower_bound) /\ index_sets_agree(cover, upper_bound),
    "global_cardinality_closed: cover, lower_bound and upper_bound must have the same index set",
    fzn_global_cardinality_low_up_closed_set(
      array1d(xs), array1d(cover), array1d(lower_bound), array1d(upper_bound)));
