% Kept apart so that a solver's `fzn_cumulative_opt` can fall back on it.
predicate fzn_cumulative_opt_decomp(
  array[int] of var opt int: s,
  array[int] of var int: d,
  array[int] of var int: r,
  var int: b
) = mzn_cumulative(mzn_any_values(s), array1d(d), array1d(r), [occurs(task) | task in s], b);
