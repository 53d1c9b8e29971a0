include "lex_chain_greatereq.mzn";

/**
  `lex_chain_greatereq` for a matrix of zeros and ones. With `_kind` 1 every row also has exactly one 1 (set
  partitioning), with 2 at most one (set packing), and with 0 any number.
*/
predicate lex_chain_greatereq_orbitope(array [$$E, $$F] of var int: xs, int: _kind) =
  assert(_kind in 0..2, "lex_chain_greatereq_orbitope: the kind is \(_kind), but must be 0, 1 or 2",
    assert(forall (x in xs) (dom(x) subset 0..1),
      "lex_chain_greatereq_orbitope: every element of the matrix must have a domain within 0..1",
      fzn_lex_chain_lesseq_orbitope(mzn_columns_reversed(xs), _kind)));
