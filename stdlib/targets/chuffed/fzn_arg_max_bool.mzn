% Chuffed needs one element to be true. Where none is, the first index is the answer.
predicate fzn_maximum_arg_bool(array [int] of var bool: xs, var int: idx) =
  if mzn_chuffed_can_point_into(index_set(xs)) then
    let { array [int] of var bool: flags = array1d(xs) } in
    chuffed_maximum_arg_bool([flags[1] \/ not exists(flags)] ++ flags[2..], min(index_set(xs)), idx)
  else
    standard_fzn_maximum_arg_bool(xs, idx)
  endif;

predicate chuffed_maximum_arg_bool(array [int] of var bool: xs, int: first, var int: idx);

% Chuffed crashes unless the index has a literal for each value.
test mzn_chuffed_can_point_into(set of int: indices) = card(indices) <= 1001;
