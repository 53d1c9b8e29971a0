include "lex_chain_lesseq.mzn";

/** Each row of `xs` comes before the next in lexicographic order, or equals it. The same holds for the columns. */
predicate lex2(array [$$E, $$F] of var $$T: xs) = fzn_lex2(xs);
