predicate fzn_cumulative_opt(
  array [int] of var opt int: s, array [int] of var int: d, array [int] of var int: r, var int: b
) =
  let { array [int] of var int: start = mzn_any_values(s) } in
  if length(s) >= 2 /\ is_fixed(d ++ r ++ [b]) /\ mzn_gecode_can_schedule(start, d, r ++ [b])
    /\ forall (i in index_set(s)) (lb(d[i]) > 0 /\ lb(r[i]) > 0 /\ ub(r[i]) <= lb(b))
  then
    gecode_schedule_cumulative_optional(start, fix(d), fix(r), [occurs(task) | task in s], fix(b))
  else
    standard_fzn_cumulative_opt(s, d, r, b)
  endif;

predicate gecode_schedule_cumulative_optional(
  array [int] of var int: s, array [int] of int: d, array [int] of int: r, array [int] of var bool: present, int: b
);
