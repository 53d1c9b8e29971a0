predicate fzn_lex_lesseq_set(array [int] of var set of int: xs, array [int] of var set of int: ys) =
  mzn_lex_before(array1d(xs), array1d(ys), length(xs) <= length(ys));
