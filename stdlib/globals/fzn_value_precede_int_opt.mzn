predicate fzn_value_precede_int_opt(int: before, int: after, array [int] of var opt int: xs) =
  mzn_preceded([x = before | x in xs], [x = after | x in xs]);
