% An absent element stands in as a value that loses to every element that occurs.
predicate fzn_minimum_arg_int_opt(array [int] of var opt int: xs, var int: idx) =
  let {
    array [int] of var int: values = [x default 0 | x in xs];
    var int: loser = if forall (v in values) (has_bounds(v)) then ub_array(values) else max(values) endif + 1;
  } in idx = arg_min(array1d(index_set(xs), [x default loser | x in xs]));
