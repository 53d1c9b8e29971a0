% Kept apart so that a solver's `fzn_disjunctive_strict_opt` can fall back on it.
predicate fzn_disjunctive_strict_opt_decomp(array[int] of var opt int: s, array[int] of var int: d) =
  mzn_one_at_a_time(mzn_any_values(s), array1d(d), [occurs(task) | task in s]);
