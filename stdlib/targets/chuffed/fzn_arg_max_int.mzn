% The first element that reaches the maximum, which has a propagator of its own.
predicate fzn_maximum_arg_int(array [int] of var int: xs, var int: idx) =
  if mzn_chuffed_can_point_into(index_set(xs)) then
    let { var int: largest = max(xs) } in
    chuffed_maximum_arg_bool([x >= largest | x in xs], min(index_set(xs)), idx)
  else
    standard_fzn_maximum_arg_int(xs, idx)
  endif;
