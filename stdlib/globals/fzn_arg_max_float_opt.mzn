% No float is safely beyond all the others, so an absent element ties with the worst and is then passed over.
predicate fzn_maximum_arg_float_opt(array [int] of var opt float: xs, var int: idx) =
  let {
    var float: worst = min([x default 0.0 | x in xs]);
    var float: best = max([x default worst | x in xs]);
  } in idx = arg_max(array1d(index_set(xs), [occurs(x) /\ (x default worst) >= best | x in xs]));
