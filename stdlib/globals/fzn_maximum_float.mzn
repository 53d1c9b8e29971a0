predicate fzn_maximum_float(var float: max_value, array [int] of var float: xs) =
  max_value = mzn_running_maxima(xs)[max(index_set(xs))];
