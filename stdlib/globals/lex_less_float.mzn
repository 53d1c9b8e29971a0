include "lex_less.mzn";

/** An older name for `lex_less`. */
predicate lex_less_float(array [int] of var float: x, array [int] of var float: y) = lex_less(x, y);
