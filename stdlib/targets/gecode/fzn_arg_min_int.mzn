% Gecode takes no negative offset.
predicate fzn_minimum_arg_int(array [int] of var int: xs, var int: idx) =
  let { int: shift = max(0, -min(index_set(xs))) } in
  gecode_minimum_arg_int_offset(xs, min(index_set(xs)) + shift, idx + shift);

predicate gecode_minimum_arg_int_offset(array [int] of var int: xs, int: offset, var int: idx);
