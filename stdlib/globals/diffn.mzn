/**
  Of any two rectangles, one is wholly to the left of the other or wholly below it. Rectangle `i` has its
  lower left corner at `x[i]`, `y[i]` and is `dx[i]` wide and `dy[i]` high. A rectangle without area may
  touch another but not be inside it.
*/
predicate diffn(
  array[$$E] of var int: x,
  array[$$E] of var int: y,
  array[$$E] of var int: dx,
  array[$$E] of var int: dy
) =
  assert(
    index_set(y) = index_set(x) /\ index_set(dx) = index_set(x) /\ index_set(dy) = index_set(x),
    "diffn: x, y, dx and dy must have the same index set",
    if length(x) < 2 then true else fzn_diffn(array1d(x), array1d(y), array1d(dx), array1d(dy)) endif
  );
