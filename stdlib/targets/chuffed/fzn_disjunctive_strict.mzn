predicate fzn_disjunctive_strict(array [int] of var int: s, array [int] of var int: d) =
  if length(s) > 2 /\ is_fixed(d) /\ forall (time in d) (lb(time) > 0) /\ mzn_chuffed_can_schedule(s, d) then
    chuffed_disjunctive_strict(s, fix(d))
  else
    standard_fzn_disjunctive_strict(s, d)
  endif;

predicate chuffed_disjunctive_strict(array [int] of var int: s, array [int] of int: d);
