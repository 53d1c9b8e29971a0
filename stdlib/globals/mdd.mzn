/** Requires `xs` to label a path through a multi-valued decision diagram with `N` nodes and `E` edges, from the
    root, node 1, to the end, node 0. A node on `level` `i` reads the `i`th value. Edge `e` leads from `from[e]` to
    `to[e]` on the next level and allows the values `label[e]`. The edges that leave one node share no value. */
predicate mdd(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) =
  mzn_check_mdd("mdd", length(xs), N, level, E, from, label, to) /\
  mzn_check_mdd_deterministic("mdd", N, from, label) /\
  fzn_mdd(xs, N, level, E, from, label, to);
