include "lex_chain_less.mzn";

/** Each column of `xs` comes after the next in lexicographic order. */
predicate lex_chain_greater(array [$$E, $$F] of var $$T: xs) = lex_chain_less(mzn_columns_reversed(xs));

/** Each column of `xs` comes after the next in lexicographic order. */
predicate lex_chain_greater(array [$$E, $$F] of var bool: xs) = lex_chain_less(mzn_columns_reversed(xs));
