predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
  forall(i, j in index_set(start) where i < j)(mzn_in_sequence(start[i], duration[i], start[j], duration[j]));
