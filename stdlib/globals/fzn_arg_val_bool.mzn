predicate fzn_arg_val_bool(array [int] of var bool: xs, var bool: value, var int: idx) =
  mzn_first_match(array1d(index_set(xs), [x = value | x in xs]), idx);
