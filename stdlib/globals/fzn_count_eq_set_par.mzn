predicate fzn_count_eq_set_par(array [int] of var set of int: xs, set of int: value, int: n) =
  fzn_count_eq_set(xs, value, n);
