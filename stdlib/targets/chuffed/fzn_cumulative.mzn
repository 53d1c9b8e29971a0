predicate fzn_cumulative(array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: b) =
  if length(s) < 2 \/ not mzn_chuffed_can_schedule(s ++ d, r ++ [b]) \/ mzn_chuffed_crawls(d) then
    standard_fzn_cumulative(s, d, r, b)
  else
    b >= 0 /\
    forall (i in index_set(s)) (d[i] > 0 -> r[i] <= b) /\
    if is_fixed(d ++ r ++ [b]) then
      chuffed_cumulative(s, fix(d), fix(r), fix(b))
    else
      chuffed_cumulative_vars(s, d, r, b)
    endif
  endif;

predicate chuffed_cumulative(array [int] of var int: s, array [int] of int: d, array [int] of int: r, int: b);
predicate chuffed_cumulative_vars(
  array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: b
);

% Chuffed adds times, and all demands, in 32 bits. It aborts on a constant of exactly 500,000,000 or its negation.
test mzn_chuffed_can_schedule(array [int] of var int: times, array [int] of var int: amounts) =
  if forall (x in times ++ amounts) (
    dom(x) subset -500000000..500000000 /\ lb(x) < 500000000 /\ ub(x) > -500000000
  ) then
    sum (amount in amounts) (ub(amount)) < 1000000000
  else
    false
  endif;

% Chuffed moves a task past another in steps of its own least duration, and keeps a literal for each step.
test mzn_chuffed_crawls(array [int] of var int: durations) =
  max([ub(time) | time in durations]) div 100000 > max(1, min([lb(time) | time in durations]));
