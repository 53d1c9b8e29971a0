predicate fzn_disjunctive_strict_opt(array [int] of var opt int: s, array [int] of var int: d) =
  let { array [int] of var int: start = mzn_any_values(s) } in
  if length(s) > 2 /\ is_fixed(d) /\ mzn_gecode_can_schedule(start, d, []) /\ forall (time in d) (lb(time) > 0) then
    gecode_schedule_unary_optional(start, fix(d), [occurs(task) | task in s])
  else
    standard_fzn_disjunctive_strict_opt(s, d)
  endif;

predicate gecode_schedule_unary_optional(
  array [int] of var int: s, array [int] of int: d, array [int] of var bool: present
);
