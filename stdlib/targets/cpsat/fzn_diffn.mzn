predicate fzn_diffn(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  if forall (size in dx ++ dy) (lb(size) > 0) /\ mzn_cpsat_can_place(x, y, dx, dy) then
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

% CP-SAT computes with areas in 64 bits. Past that it refuses the model, or aborts the process.
test mzn_cpsat_can_place(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  if length(x) > 0 /\ forall (number in x ++ y ++ dx ++ dy) (dom(number) subset -1000000000000..1000000000000) then
    let {
      int: width = ub_array(x) - lb_array(x) + max(1, ub_array(dx));
      int: height = ub_array(y) - lb_array(y) + max(1, ub_array(dy));
    } in width <= 4000000000000000000 div length(x) div height
  else
    false
  endif;
