predicate fzn_lex2(array [int, int] of var int: xs) =
  forall (i in index_set_1of2(xs) where i - 1 in index_set_1of2(xs)) (lex_lesseq(row(xs, i - 1), row(xs, i)))
  /\ lex_chain_lesseq(xs);
