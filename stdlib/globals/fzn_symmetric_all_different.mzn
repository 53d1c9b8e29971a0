predicate fzn_symmetric_all_different(array [int] of var int: xs) =
  forall (x in xs) (x in index_set(xs))
  /\ forall (i in index_set(xs), j in i + 1..max(index_set(xs))) (xs[i] = j <-> xs[j] = i);
