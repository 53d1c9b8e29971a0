include "strict_lex2.mzn";

/** Another name for `strict_lex2`. */
predicate lex2_strict(array [$$E, $$F] of var $$T: xs) = strict_lex2(xs);
