predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration) =
  mzn_one_at_a_time(array1d(start), array1d(duration), [d > 0 | d in duration]);
