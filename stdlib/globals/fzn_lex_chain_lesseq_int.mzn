predicate fzn_lex_chain_lesseq_int(array [int, int] of var int: xs) =
  forall (j in index_set_2of2(xs) where j - 1 in index_set_2of2(xs)) (lex_lesseq(col(xs, j - 1), col(xs, j)));
