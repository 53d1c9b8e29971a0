predicate fzn_diffn_nonstrict(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  if length(x) >= 2 /\ forall (size in dx ++ dy) (lb(size) > 0) then
    fzn_diffn(x, y, dx, dy)
  else
    standard_fzn_diffn_nonstrict(x, y, dx, dy)
  endif;
