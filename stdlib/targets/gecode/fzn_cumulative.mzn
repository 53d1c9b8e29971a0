% Gecode lets a task without duration use the resource, so such a task lasts one step and needs nothing.
predicate fzn_cumulative(array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: b) =
  let {
    array [int] of var int: demand =
      [if lb(d[i]) > 0 then r[i] else r[i] * bool2int(d[i] > 0) endif | i in index_set(s)];
  } in
  if mzn_gecode_are_optional(s, d, r, b) then
    % Its propagator for tasks that may be absent reasons on energy, and that for variable demands does not.
    gecode_schedule_cumulative_optional(s, fix(d), [ub(need) | need in r], [need > 0 | need in r], fix(b))
  elseif length(s) >= 2 /\ mzn_gecode_can_schedule(s, d, r ++ [b]) /\ (is_fixed(b) \/ is_fixed(demand)) then
    b >= 0 /\
    forall (need in demand) (need <= b) /\
    gecode_cumulatives(s, [if lb(time) > 0 then time else max(time, 1) endif | time in d], demand, b)
  else
    standard_fzn_cumulative(s, d, r, b)
  endif;

predicate gecode_cumulatives(
  array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: b
);

% Each task needs a fixed amount, or nothing.
test mzn_gecode_are_optional(
  array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: b
) =
  if length(s) >= 2 /\ is_fixed(d ++ [b]) /\ not is_fixed(r) /\ mzn_gecode_can_schedule(s, d, r ++ [b]) then
    forall (time in d) (lb(time) > 0) /\
    forall (need in r) (ub(need) in 1..lb(b) /\ dom(need) subset {0, ub(need)})
  else
    false
  endif;

% Gecode adds up durations, and demands, in 32 bits. It stops with an error if an end time could overflow, or if
% the capacity, times the number of tasks, times the number of all their possible starts, passes 64 bits.
test mzn_gecode_can_schedule(
  array [int] of var int: starts, array [int] of var int: durations, array [int] of var int: amounts
) =
  if forall (x in starts ++ durations ++ amounts) (-500000000 <= lb(x) /\ ub(x) <= 500000000) then
    sum (time in durations) (ub(time)) <= 1000000000 /\
    sum (amount in amounts) (ub(amount)) <= 1000000000 /\
    length(starts) * sum (start in starts) (ub(start) - lb(start) + 1) <=
      4000000000000000000 div max([1] ++ [ub(amount) | amount in amounts])
  else
    false
  endif;
