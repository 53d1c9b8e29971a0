/**
  Every value `v` above 1 in `xs` has an earlier `v - 1`, so the positive values first appear in the order 1, 2, 3 and
  so on. Other values are not restricted.
*/
predicate seq_precede_chain(array [int] of var int: xs) = fzn_seq_precede_chain_int(array1d(xs));

/** For every value `v` above 1 in a set of `xs`, an earlier set contains `v - 1`. */
predicate seq_precede_chain(array [int] of var set of int: xs) = fzn_seq_precede_chain_set(array1d(xs));
