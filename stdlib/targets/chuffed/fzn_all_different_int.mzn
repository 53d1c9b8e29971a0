% Chuffed's own constraint has this very name. It keeps a table of all values from the least to the greatest.
predicate fzn_all_different_int(array [int] of var int: xs) =
  if length(xs) > 2 /\ mzn_spans_at_most(xs, 1000000) then
    native_fzn_all_different_int(xs)
  else
    standard_fzn_all_different_int(xs)
  endif;

predicate fzn_all_different_int(array [int] of var int: xs);
