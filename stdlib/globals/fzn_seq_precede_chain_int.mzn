predicate fzn_seq_precede_chain_int(array [int] of var int: xs) =
  let { array [int] of var int: highest = mzn_maxima_before(xs, 0) } in
  forall (i in 1..length(xs)) (highest[i + 1] <= highest[i] + 1);
