predicate fzn_arg_val_float_opt(array [int] of var opt float: xs, var opt float: value, var int: idx) =
  mzn_first_match(array1d(index_set(xs), [x = value | x in xs]), idx);
