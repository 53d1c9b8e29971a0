predicate fzn_alldifferent_except(array [int] of var int: xs, set of int: except) =
  forall (i in index_set(xs), j in i + 1..max(index_set(xs))) (
    xs[i] in except \/ xs[j] in except \/ xs[i] != xs[j]
  );
