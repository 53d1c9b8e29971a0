predicate fzn_maximum_arg_bool_opt(array [int] of var opt bool: xs, var int: idx) =
  idx = arg_max(array1d(index_set(xs), [x default false | x in xs]));
