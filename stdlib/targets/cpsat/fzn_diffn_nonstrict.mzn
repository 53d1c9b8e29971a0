% A box without area is absent. CP-SAT 9.15 loses solutions if its size can then be 0, so it counts as 1.
predicate fzn_diffn_nonstrict(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  if forall (size in dx ++ dy) (lb(size) >= 0) /\ mzn_cpsat_can_place(x, y, dx, dy) then
    cpsat_no_overlap_2d(
      x, y, [max(size, 1) | size in dx], [max(size, 1) | size in dy], [dx[i] > 0 /\ dy[i] > 0 | i in index_set(x)]
    )
  else
    standard_fzn_diffn_nonstrict(x, y, dx, dy)
  endif;
