predicate fzn_disjunctive_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  mzn_one_at_a_time(
    mzn_any_values(start),
    array1d(duration),
    [occurs(start[i]) /\ duration[i] > 0 | i in index_set(start)]
  );
