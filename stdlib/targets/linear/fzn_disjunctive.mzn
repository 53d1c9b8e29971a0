% As `fzn_disjunctive_strict`, but a task of no duration may lie within another.
predicate fzn_disjunctive(array [int] of var int: start, array [int] of var int: duration) =
  forall (i, j in index_set(start) where i < j) (
    duration[i] <= 0 \/ duration[j] <= 0 \/ mzn_apart(start[i], duration[i], start[j], duration[j])
  );
