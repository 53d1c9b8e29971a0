include "lex_less.mzn";

/** An older name for `lex_less`. */
predicate lex_less_int(array [int] of var int: x, array [int] of var int: y) = lex_less(x, y);
