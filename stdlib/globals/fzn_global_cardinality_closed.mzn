predicate fzn_global_cardinality_closed(
  array [int] of var int: xs, array [int] of int: cover, array [int] of var int: count
) =
  let { set of int: values = array2set(cover) } in
  forall (x in xs) (x in values)
  /\ fzn_global_cardinality(xs, cover, count);
