include "lex_chain_less.mzn";

/** Each row of `xs` comes before the next in lexicographic order. The same holds for the columns. */
predicate strict_lex2(array [$$E, $$F] of var $$T: xs) = fzn_strict_lex2(xs);
