predicate fzn_lex_less_int(array [int] of var int: xs, array [int] of var int: ys) =
  if length(xs) = length(ys) /\ length(xs) > 1 then array_int_lt(xs, ys) else standard_fzn_lex_less_int(xs, ys) endif;

predicate array_int_lt(array [int] of var int: xs, array [int] of var int: ys);
