/** Like `mdd`, but the edges that leave one node may share values: `xs` has to label at least one path from the
    root, node 1, to the end, node 0. */
predicate mdd_nondet(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) =
  mzn_check_mdd("mdd_nondet", length(xs), N, level, E, from, label, to) /\
  fzn_mdd_nondet(xs, N, level, E, from, label, to);
