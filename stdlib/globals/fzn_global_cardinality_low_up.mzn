predicate fzn_global_cardinality_low_up(
  array [int] of var int: xs,
  array [int] of int: cover,
  array [int] of int: lower_bound,
  array [int] of int: upper_bound
) =
  forall (i in index_set(cover)) (mzn_count_between([x = cover[i] | x in xs], lower_bound[i], upper_bound[i]))
  % Implied, and slow for a search to discover.
  /\ (card(array2set(cover)) < length(cover) \/ sum(lower_bound) <= length(xs));
