/**
  No two rectangles overlap. Rectangle `i` has its lower left corner at `x[i]`, `y[i]` and is `dx[i]` wide
  and `dy[i]` high. A rectangle whose width or height is 0 may be anywhere.
*/
predicate diffn_nonstrict(
  array[$$E] of var int: x,
  array[$$E] of var int: y,
  array[$$E] of var int: dx,
  array[$$E] of var int: dy
) =
  assert(
    index_set(y) = index_set(x) /\ index_set(dx) = index_set(x) /\ index_set(dy) = index_set(x),
    "diffn_nonstrict: x, y, dx and dy must have the same index set",
    if length(x) < 2 \/ forall(i in index_set(x))(lb(dx[i]) > 0 /\ lb(dy[i]) > 0) then
      diffn(x, y, dx, dy)
    else
      fzn_diffn_nonstrict(array1d(x), array1d(y), array1d(dx), array1d(dy))
    endif
  );
