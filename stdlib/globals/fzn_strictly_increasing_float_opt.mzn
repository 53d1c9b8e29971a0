predicate fzn_strictly_increasing_float_opt(array [int] of var opt float: xs) =
  forall (i in index_set(xs), j in i + 1..max(index_set(xs))) (
    absent(xs[i]) \/ absent(xs[j]) \/ deopt(xs[i]) < deopt(xs[j])
  );
