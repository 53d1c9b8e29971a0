include "lex_lesseq.mzn";

/** An older name for `lex_lesseq`. */
predicate lex_lesseq_bool(array [int] of var bool: x, array [int] of var bool: y) = lex_lesseq(x, y);
