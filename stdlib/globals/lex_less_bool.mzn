include "lex_less.mzn";

/** An older name for `lex_less`. */
predicate lex_less_bool(array [int] of var bool: x, array [int] of var bool: y) = lex_less(x, y);
