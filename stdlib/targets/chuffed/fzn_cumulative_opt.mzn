predicate fzn_cumulative_opt(
  array [int] of var opt int: s, array [int] of var int: d, array [int] of var int: r, var int: b
) =
  fzn_cumulative(mzn_any_values(s), array1d(d), [r[i] * bool2int(occurs(s[i])) | i in index_set(s)], b);
