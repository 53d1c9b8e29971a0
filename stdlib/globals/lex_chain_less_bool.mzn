include "lex_chain_less.mzn";

/** An older name for `lex_chain_less`. */
predicate lex_chain_less_bool(array [int, int] of var bool: a) = lex_chain_less(a);
