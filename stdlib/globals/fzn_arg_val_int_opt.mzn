predicate fzn_arg_val_int_opt(array [int] of var opt int: xs, var opt int: value, var int: idx) =
  mzn_first_match(array1d(index_set(xs), [x = value | x in xs]), idx);
