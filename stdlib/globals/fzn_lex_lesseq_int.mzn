predicate fzn_lex_lesseq_int(array [int] of var int: xs, array [int] of var int: ys) =
  mzn_lex_before(array1d(xs), array1d(ys), length(xs) <= length(ys));
