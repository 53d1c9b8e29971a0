% A clause for each pair takes one binary and two rows. The standard form, an equivalence, would take four rows.
predicate fzn_disjunctive_strict(array [int] of var int: start, array [int] of var int: duration) =
  forall (i, j in index_set(start) where i < j) (mzn_apart(start[i], duration[i], start[j], duration[j]));
