predicate fzn_global_cardinality_low_up_closed_opt(
  array [int] of var opt int: xs,
  array [int] of int: cover,
  array [int] of int: lower_bound,
  array [int] of int: upper_bound
) =
  let { set of int: values = array2set(cover) } in
  forall (x in xs) (absent(x) \/ deopt(x) in values)
  /\ fzn_global_cardinality_low_up_opt(xs, cover, lower_bound, upper_bound);
