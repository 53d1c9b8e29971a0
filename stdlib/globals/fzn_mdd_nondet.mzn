predicate fzn_mdd_nondet(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) =
  if mzn_mdd_has_narrow_labels(xs, level, from, label) then
    mzn_mdd_path(xs, N, level, from, label, [0 | e in 1..E], to, [0 | x in xs])
  else
    fzn_mdd_nondet_reif(xs, N, level, E, from, label, to, true)
  endif;

predicate fzn_mdd_nondet_reif(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to, var bool: b
) =
  b <-> mzn_mdd_reaches_end(to, mzn_mdd_edges_followed(xs, N, level, from, label, to));
