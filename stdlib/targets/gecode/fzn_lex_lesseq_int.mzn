predicate fzn_lex_lesseq_int(array [int] of var int: xs, array [int] of var int: ys) =
  if length(xs) = length(ys) /\ length(xs) > 1 then array_int_lq(xs, ys) else standard_fzn_lex_lesseq_int(xs, ys) endif;

predicate array_int_lq(array [int] of var int: xs, array [int] of var int: ys);
