include "lex_lesseq.mzn";

/** An older name for `lex_lesseq`. */
predicate lex_lesseq_set(array [int] of var set of int: x, array [int] of var set of int: y) = lex_lesseq(x, y);
