predicate fzn_cumulative(array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: b) =
  if length(s) < 2 \/ not mzn_chuffed_can_schedule(s ++ d, r ++ [b]) then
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

% Chuffed adds times, and all demands, in 32 bits.
test mzn_chuffed_can_schedule(array [int] of var int: times, array [int] of var int: amounts) =
  if forall (x in times ++ amounts) (dom(x) subset -500000000..500000000) then
    sum (amount in amounts) (ub(amount)) < 1000000000
  else
    false
  endif;
