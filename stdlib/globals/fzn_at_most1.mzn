predicate fzn_at_most1(array [int] of var set of int: xs) =
  forall (i in index_set(xs), j in i + 1..max(index_set(xs))) (card(xs[i] intersect xs[j]) <= 1);
