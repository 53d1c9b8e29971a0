include "lex_less.mzn";

/** An older name for `lex_less`. */
predicate lex_less_set(array [int] of var set of int: x, array [int] of var set of int: y) = lex_less(x, y);
