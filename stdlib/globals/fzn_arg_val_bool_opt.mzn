predicate fzn_arg_val_bool_opt(array [int] of var opt bool: xs, var opt bool: value, var int: idx) =
  mzn_first_match(array1d(index_set(xs), [x = value | x in xs]), idx);
