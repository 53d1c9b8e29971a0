% Chuffed makes a literal for each value of each variable, so the domains are cut down to the columns first.
predicate fzn_table_int(array [int] of var int: xs, array [int, int] of int: t) =
  if length(t) = 0 \/ count (x in xs) (not is_fixed(x)) <= 1 then
    standard_fzn_table_int(xs, t)
  elseif max(t) - min(t) > 100000 then
    standard_fzn_table_int(xs, t)
  else
    forall (j in index_set(xs)) (xs[j] in {t[r, j] | r in index_set_1of2(t)}) /\ chuffed_table_int(xs, array1d(t))
  endif;

predicate chuffed_table_int(array [int] of var int: xs, array [int] of int: rows);
