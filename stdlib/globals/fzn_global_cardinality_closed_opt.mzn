predicate fzn_global_cardinality_closed_opt(
  array [int] of var opt int: xs, array [int] of int: cover, array [int] of var int: count
) =
  let { set of int: values = array2set(cover) } in
  forall (x in xs) (absent(x) \/ deopt(x) in values)
  /\ fzn_global_cardinality_opt(xs, cover, count);
