predicate fzn_lex_lesseq_bool(array [int] of var bool: xs, array [int] of var bool: ys) =
  mzn_lex_before([bool2int(x) | x in xs], [bool2int(y) | y in ys], length(xs) <= length(ys));
