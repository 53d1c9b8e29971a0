predicate fzn_lex_lesseq_bool(array [int] of var bool: xs, array [int] of var bool: ys) =
  mzn_lex_before(
    [bool2int(x) | x in xs], [bool2int(y) | y in ys], 1, min(length(xs), length(ys)), length(xs) <= length(ys));
