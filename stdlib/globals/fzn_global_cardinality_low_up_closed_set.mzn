predicate fzn_global_cardinality_low_up_closed_set(
  array [int] of var set of int: xs,
  array [int] of int: cover,
  array [int] of int: lower_bound,
  array [int] of int: upper_bound
) =
  let { set of int: values = array2set(cover) } in
  forall (x in xs) (x subset values)
  /\ fzn_global_cardinality_low_up_set(xs, cover, lower_bound, upper_bound);
