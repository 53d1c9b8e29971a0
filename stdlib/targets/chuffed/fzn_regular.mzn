predicate fzn_regular(array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0, set of int: F) =
  if length(xs) < 2 \/ F = {} then
    standard_fzn_regular(xs, Q, S, d, q0, F)
  else
    forall (x in xs) (x in 1..S) /\ chuffed_regular(xs, Q, S, array1d(d), q0, F)
  endif;

predicate chuffed_regular(array [int] of var int: xs, int: Q, int: S, array [int] of int: d, int: q0, set of int: F);
