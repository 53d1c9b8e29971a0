predicate fzn_minimum_int(var int: min_value, array [int] of var int: xs) =
  min_value = mzn_running_minima(xs)[max(index_set(xs))];
