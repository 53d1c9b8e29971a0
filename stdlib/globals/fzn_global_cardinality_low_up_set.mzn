predicate fzn_global_cardinality_low_up_set(
  array [int] of var set of int: xs,
  array [int] of int: cover,
  array [int] of int: lower_bound,
  array [int] of int: upper_bound
) = forall (i in index_set(cover)) (mzn_count_between([cover[i] in x | x in xs], lower_bound[i], upper_bound[i]));
