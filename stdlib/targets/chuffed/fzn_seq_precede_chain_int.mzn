predicate fzn_seq_precede_chain_int(array [int] of var int: xs) =
  if length(xs) > 1 /\ mzn_spans_at_most(xs, 1000) then
    chuffed_seq_precede(xs)
  else
    standard_fzn_seq_precede_chain_int(xs)
  endif;

predicate chuffed_seq_precede(array [int] of var int: xs);
