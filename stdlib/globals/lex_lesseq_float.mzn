include "lex_lesseq.mzn";

/** An older name for `lex_lesseq`. */
predicate lex_lesseq_float(array [int] of var float: x, array [int] of var float: y) = lex_lesseq(x, y);
