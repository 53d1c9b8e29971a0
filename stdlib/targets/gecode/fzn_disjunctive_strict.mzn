predicate fzn_disjunctive_strict(array [int] of var int: s, array [int] of var int: d) =
  if length(s) <= 2 \/ not mzn_gecode_can_schedule(s, d, []) \/ exists (time in d) (lb(time) <= 0) then
    standard_fzn_disjunctive_strict(s, d)
  elseif is_fixed(d) then
    gecode_schedule_unary(s, fix(d))
  else
    gecode_cumulatives(s, d, [1 | i in index_set(s)], 1)
  endif;

predicate gecode_schedule_unary(array [int] of var int: s, array [int] of int: d);
