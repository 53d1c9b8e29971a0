predicate fzn_value_precede_set(int: before, int: after, array [int] of var set of int: xs) =
  lex_lesseq([after in x | x in xs], [before in x | x in xs]);
