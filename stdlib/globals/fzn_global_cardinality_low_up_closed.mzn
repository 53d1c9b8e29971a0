predicate fzn_global_cardinality_low_up_closed(
  array [int] of var int: xs,
  array [int] of int: cover,
  array [int] of int: lower_bound,
  array [int] of int: upper_bound
) =
  let { set of int: values = array2set(cover) } in
  forall (x in xs) (x in values)
  /\ fzn_global_cardinality_low_up(xs, cover, lower_bound, upper_bound)
  % Implied, and slow for a search to discover.
  /\ sum(upper_bound) >= length(xs);
