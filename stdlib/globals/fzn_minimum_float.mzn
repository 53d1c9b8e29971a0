predicate fzn_minimum_float(var float: min_value, array [int] of var float: xs) =
  min_value = mzn_running_minima(xs)[max(index_set(xs))];
