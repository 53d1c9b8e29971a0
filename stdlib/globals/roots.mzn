/**
  `preimage` is the set of all indices `i` with `xs[i]` in `image`. `preimage` must only be able to hold indices of
  `xs`; `image` may hold values that no element takes.
*/
predicate roots(array [$$X] of var $$Y: xs, var set of $$X: preimage, var set of $$Y: image) =
  assert(
    ub(preimage) subset index_set(xs),
    "roots: every value that preimage can hold must be an index of xs",
    fzn_roots(xs, preimage, image)
  );
