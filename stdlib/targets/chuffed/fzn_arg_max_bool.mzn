% Chuffed needs one element to be true. Where none is, the first index is the answer.
predicate fzn_maximum_arg_bool(array [int] of var bool: xs, var int: idx) =
  let { array [int] of var bool: flags = array1d(xs) } in
  chuffed_maximum_arg_bool([flags[1] \/ not exists(flags)] ++ flags[2..], min(index_set(xs)), idx);

predicate chuffed_maximum_arg_bool(array [int] of var bool: xs, int: first, var int: idx);
