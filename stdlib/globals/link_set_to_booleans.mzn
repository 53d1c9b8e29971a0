/** `bs[i]` is true exactly when `i` is in `s`. `s` must only be able to hold indices of `bs`. */
predicate link_set_to_booleans(var set of $$E: s, array [$$E] of var bool: bs) =
  assert(
    ub(s) subset index_set(bs),
    "link_set_to_booleans: every value that s can hold must be an index of bs",
    fzn_link_set_to_booleans(s, bs)
  );
