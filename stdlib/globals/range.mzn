/** `image` is the set of the values `xs[i]` for `i` in `domain`. `domain` must only be able to hold indices of `xs`. */
predicate range(array [$$X] of var $$Y: xs, var set of $$X: domain, var set of $$Y: image) =
  assert(
    ub(domain) subset index_set(xs),
    "range: every value that domain can hold must be an index of xs",
    fzn_range(xs, domain, image)
  );
