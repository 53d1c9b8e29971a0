/** Each column of `xs` comes before the next in lexicographic order, or equals it. */
predicate lex_chain_lesseq(array [$$E, $$F] of var $$T: xs) = fzn_lex_chain_lesseq_int(xs);

/** Each column of `xs` comes before the next in lexicographic order, or equals it. */
predicate lex_chain_lesseq(array [$$E, $$F] of var bool: xs) = fzn_lex_chain_lesseq_bool(xs);

/** Another name for `lex_chain_lesseq`. */
predicate lex_chain(array [$$E, $$F] of var $$T: xs) = lex_chain_lesseq(xs);

/** Another name for `lex_chain_lesseq`. */
predicate lex_chain(array [$$E, $$F] of var bool: xs) = lex_chain_lesseq(xs);
