predicate fzn_arg_val_float(array [int] of var float: xs, var float: value, var int: idx) =
  mzn_first_match(array1d(index_set(xs), [x = value | x in xs]), idx);
