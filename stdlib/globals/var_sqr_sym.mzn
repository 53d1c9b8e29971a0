/**
  Breaks the symmetries of a square: read row by row, `xs` is lexicographically no greater than any of its rotations
  and reflections.
*/
predicate var_sqr_sym(array [$$X, $$X] of var $$Y: xs) =
  assert(card(index_set_1of2(xs)) = card(index_set_2of2(xs)), "var_sqr_sym: the matrix must be square",
    fzn_var_sqr_sym(xs));
