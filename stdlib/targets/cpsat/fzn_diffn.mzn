predicate fzn_diffn(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  if forall (size in dx ++ dy) (lb(size) > 0) /\ mzn_cpsat_can_place(dx, dy) then
    cpsat_no_overlap_2d(x, y, dx, dy, [true | box in x])
  else
    standard_fzn_diffn(x, y, dx, dy)
  endif;

predicate cpsat_no_overlap_2d(
  array [int] of var int: x,
  array [int] of var int: y,
  array [int] of var int: dx,
  array [int] of var int: dy,
  array [int] of var bool: present
);

% CP-SAT adds up the areas in 64 bits, and refuses the model if that could overflow.
test mzn_cpsat_can_place(array [int] of var int: dx, array [int] of var int: dy) =
  if length(dx) > 0 /\ forall (size in dx ++ dy) (has_bounds(size)) then
    max(1, ub_array(dx)) <= 4000000000000000000 div length(dx) div max(1, ub_array(dy))
  else
    false
  endif;
