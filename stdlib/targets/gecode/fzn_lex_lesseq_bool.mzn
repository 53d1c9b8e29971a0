predicate fzn_lex_lesseq_bool(array [int] of var bool: xs, array [int] of var bool: ys) =
  if length(xs) = length(ys) /\ length(xs) > 1 then
    array_bool_lq(xs, ys)
  else
    standard_fzn_lex_lesseq_bool(xs, ys)
  endif;

predicate array_bool_lq(array [int] of var bool: xs, array [int] of var bool: ys);
