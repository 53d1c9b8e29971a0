predicate fzn_increasing_int(array [int] of var int: xs) =
  forall (i in index_set(xs) where i - 1 in index_set(xs)) (xs[i - 1] <= xs[i]);
