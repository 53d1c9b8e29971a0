predicate fzn_all_different_int(array [int] of var int: xs) =
  forall (i in index_set(xs), j in i + 1..max(index_set(xs))) (xs[i] != xs[j]);
