predicate fzn_all_disjoint(array [int] of var set of int: xs) =
  forall (i in index_set(xs), j in i + 1..max(index_set(xs))) (disjoint(xs[i], xs[j]));
