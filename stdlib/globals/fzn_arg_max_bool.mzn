predicate fzn_maximum_arg_bool(array [int] of var bool: xs, var int: idx) =
  idx in index_set(xs) /\
  (xs[idx] \/ idx = min(index_set(xs))) /\
  (xs[idx] <-> exists(xs)) /\
  forall (i in index_set(xs)) (xs[i] -> idx <= i);
