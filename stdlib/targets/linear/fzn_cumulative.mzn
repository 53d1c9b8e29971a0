% The time-indexed form has the tightest relaxation: a knapsack for each time, over the flags of the start times.
% Past this many flags, the standard decomposition chooses between that and a form over pairs of tasks.
predicate fzn_cumulative(
  array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: b
) =
  if length(s) >= 2 /\ forall (i in index_set(s)) (has_bounds(s[i]) /\ is_fixed(d[i]) /\ is_fixed(r[i])) then
    if sum (start in s) (min(ub(start), lb(start) + 2001) - lb(start)) <= 2000 then
      b >= 0 /\ forall (i in index_set(s)) (d[i] > 0 -> r[i] <= b) /\
      mzn_cumulative_by_time(array1d(s), array1d(d), array1d(r), [true | start in s], b)
    else
      standard_fzn_cumulative(s, d, r, b)
    endif
  else
    standard_fzn_cumulative(s, d, r, b)
  endif;
