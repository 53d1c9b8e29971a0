predicate fzn_value_precede_int(int: before, int: after, array [int] of var int: xs) =
  if length(xs) = 0 \/ before = after then
    standard_fzn_value_precede_int(before, after, xs)
  else
    gecode_precede(xs, before, after)
  endif;

predicate gecode_precede(array [int] of var int: xs, int: before, int: after);
