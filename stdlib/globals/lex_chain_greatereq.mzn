include "lex_chain_lesseq.mzn";

/** Each column of `xs` comes after the next in lexicographic order, or equals it. */
predicate lex_chain_greatereq(array [$$E, $$F] of var $$T: xs) = lex_chain_lesseq(mzn_columns_reversed(xs));

/** Each column of `xs` comes after the next in lexicographic order, or equals it. */
predicate lex_chain_greatereq(array [$$E, $$F] of var bool: xs) = lex_chain_lesseq(mzn_columns_reversed(xs));
