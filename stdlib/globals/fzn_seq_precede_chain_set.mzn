predicate fzn_seq_precede_chain_set(array [int] of var set of int: xs) =
  forall (value in array_union([ub(x) | x in xs]) where value > 1) (
    mzn_preceded([value - 1 in x | x in xs], [value in x | x in xs])
  );
