predicate fzn_diffn(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  if forall (size in dx ++ dy) (lb(size) > 0) /\ mzn_gecode_can_place(x, y, dx, dy) then
    gecode_nooverlap(x, dx, y, dy)
  else
    standard_fzn_diffn(x, y, dx, dy)
  endif;

predicate gecode_nooverlap(
  array [int] of var int: x, array [int] of var int: dx, array [int] of var int: y, array [int] of var int: dy
);

% With fixed sizes, Gecode adds a cumulative along each axis, whose capacity is the extent of the other one.
test mzn_gecode_can_place(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  if length(x) > 0 /\ forall (number in x ++ y ++ dx ++ dy) (has_bounds(number)) then
    mzn_gecode_can_schedule(x, dx, dy ++ [ub_array(y) - lb_array(y) + ub_array(dy)]) /\
    mzn_gecode_can_schedule(y, dy, dx ++ [ub_array(x) - lb_array(x) + ub_array(dx)])
  else
    false
  endif;
