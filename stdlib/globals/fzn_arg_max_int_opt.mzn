% An absent element stands in as a value that loses to every element that occurs.
predicate fzn_maximum_arg_int_opt(array [int] of var opt int: xs, var int: idx) =
  let {
    array [int] of var int: values = [x default 0 | x in xs];
    var int: loser = if forall (v in values) (has_bounds(v)) then lb_array(values) else min(values) endif - 1;
  } in idx = arg_max(array1d(index_set(xs), [x default loser | x in xs]));
