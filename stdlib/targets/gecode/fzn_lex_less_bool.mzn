predicate fzn_lex_less_bool(array [int] of var bool: xs, array [int] of var bool: ys) =
  if length(xs) = length(ys) /\ length(xs) > 1 then array_bool_lt(xs, ys) else standard_fzn_lex_less_bool(xs, ys) endif;

predicate array_bool_lt(array [int] of var bool: xs, array [int] of var bool: ys);
