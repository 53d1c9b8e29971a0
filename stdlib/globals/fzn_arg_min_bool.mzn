predicate fzn_minimum_arg_bool(array [int] of var bool: xs, var int: idx) =
  idx = arg_max(array1d(index_set(xs), [not x | x in xs]));
