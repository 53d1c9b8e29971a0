predicate fzn_lex_less_float(array [int] of var float: xs, array [int] of var float: ys) =
  mzn_lex_before(array1d(xs), array1d(ys), length(xs) < length(ys));
