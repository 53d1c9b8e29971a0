predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b) =
  mzn_cumulative(array1d(s), array1d(d), array1d(r), [true | i in index_set(s)], b);
