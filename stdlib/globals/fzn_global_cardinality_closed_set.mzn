predicate fzn_global_cardinality_closed_set(
  array [int] of var set of int: xs, array [int] of int: cover, array [int] of var int: count
) =
  let { set of int: values = array2set(cover) } in
  forall (x in xs) (x subset values)
  /\ fzn_global_cardinality_set(xs, cover, count);
