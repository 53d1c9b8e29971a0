% Kept apart so that a solver's `fzn_cumulatives` can fall back on it. `bound` is indexed by machine.
predicate fzn_cumulatives_decomp(
  array[int] of var int: start,
  array[int] of var int: duration,
  array[int] of var int: resource,
  array[int] of var int: machine,
  array[int] of var int: bound,
  bool: is_upper_bound
) =
  mzn_cumulatives(
    array1d(start),
    array1d(duration),
    array1d(resource),
    array1d(machine),
    [true | i in index_set(start)],
    bound,
    is_upper_bound
  );
