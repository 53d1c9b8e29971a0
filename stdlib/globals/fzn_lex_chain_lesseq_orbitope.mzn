predicate fzn_lex_chain_lesseq_orbitope(array [int, int] of var int: xs, int: _kind) =
  lex_chain_lesseq(xs)
  /\ forall (i in index_set_1of2(xs) where _kind != 0) (
       if _kind = 1 then sum(row(xs, i)) = 1 else sum(row(xs, i)) <= 1 endif
     );
