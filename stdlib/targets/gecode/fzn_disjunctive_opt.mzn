predicate fzn_disjunctive_opt(array [int] of var opt int: s, array [int] of var int: d) =
  if forall (time in d) (lb(time) > 0) then
    fzn_disjunctive_strict_opt(s, d)
  else
    standard_fzn_disjunctive_opt(s, d)
  endif;
