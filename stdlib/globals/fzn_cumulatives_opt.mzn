% The first element of `bound` belongs to machine `min_machine`.
predicate fzn_cumulatives_opt(
  array[int] of var opt int: start,
  array[int] of var int: duration,
  array[int] of var int: resource,
  array[int] of var int: machine,
  array[int] of var int: bound,
  bool: is_upper_bound,
  int: min_machine
) =
  mzn_cumulatives(
    mzn_any_values(start),
    array1d(duration),
    array1d(resource),
    array1d(machine),
    [occurs(s) | s in start],
    array1d(min_machine..min_machine + length(bound) - 1, bound),
    is_upper_bound
  );
