predicate fzn_minimum_arg_int(array [int] of var int: xs, var int: idx) =
  if mzn_chuffed_can_point_into(index_set(xs)) then
    let { var int: smallest = min(xs) } in
    chuffed_maximum_arg_bool([x <= smallest | x in xs], min(index_set(xs)), idx)
  else
    standard_fzn_minimum_arg_int(xs, idx)
  endif;
