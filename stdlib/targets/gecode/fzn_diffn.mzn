predicate fzn_diffn(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  if mzn_gecode_can_schedule(x ++ y ++ dx ++ dy, []) /\ forall (size in dx ++ dy) (lb(size) > 0) then
    gecode_nooverlap(x, dx, y, dy)
  else
    standard_fzn_diffn(x, y, dx, dy)
  endif;

predicate gecode_nooverlap(
  array [int] of var int: x, array [int] of var int: dx, array [int] of var int: y, array [int] of var int: dy
);
