predicate fzn_all_different_int_opt(array [int] of var opt int: xs) =
  forall (i in index_set(xs), j in i + 1..max(index_set(xs))) (
    absent(xs[i]) \/ absent(xs[j]) \/ deopt(xs[i]) != deopt(xs[j])
  );
