% Gecode takes no negative offset.
predicate fzn_maximum_arg_bool(array [int] of var bool: xs, var int: idx) =
  let { int: shift = max(0, -min(index_set(xs))) } in
  gecode_maximum_arg_bool_offset(xs, min(index_set(xs)) + shift, idx + shift);

predicate gecode_maximum_arg_bool_offset(array [int] of var bool: xs, int: offset, var int: idx);
