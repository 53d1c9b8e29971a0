predicate fzn_global_cardinality_low_up(
  array [int] of var int: xs, array [int] of int: cover, array [int] of int: low, array [int] of int: up
) =
  let {
    array [int] of int: least = [max(0, n) | n in low];
    array [int] of int: most = [min(length(xs), n) | n in up];
  } in
  if mzn_gecode_can_count(xs, cover) /\ forall (i in index_set(least)) (least[i] <= most[i]) then
    gecode_global_cardinality_low_up(xs, cover, least, most)
  else
    standard_fzn_global_cardinality_low_up(xs, cover, low, up)
  endif;

predicate gecode_global_cardinality_low_up(
  array [int] of var int: xs, array [int] of int: cover, array [int] of int: low, array [int] of int: up
);
