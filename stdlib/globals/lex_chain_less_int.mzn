include "lex_chain_less.mzn";

/** An older name for `lex_chain_less`. */
predicate lex_chain_less_int(array [int, int] of var int: a) = lex_chain_less(a);
