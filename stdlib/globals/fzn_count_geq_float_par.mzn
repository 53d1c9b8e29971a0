predicate fzn_count_geq_float_par(array [int] of var float: xs, float: value, int: n) =
  fzn_count_geq_float(xs, value, n);
