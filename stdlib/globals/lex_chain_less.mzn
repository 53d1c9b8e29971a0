/** Each column of `xs` comes before the next in lexicographic order. */
predicate lex_chain_less(array [$$E, $$F] of var $$T: xs) = fzn_lex_chain_less_int(xs);

/** Each column of `xs` comes before the next in lexicographic order. */
predicate lex_chain_less(array [$$E, $$F] of var bool: xs) = fzn_lex_chain_less_bool(xs);
