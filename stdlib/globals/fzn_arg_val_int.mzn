predicate fzn_arg_val_int(array [int] of var int: xs, var int: value, var int: idx) =
  mzn_first_match(array1d(index_set(xs), [x = value | x in xs]), idx);
