/** `O` is `I` with the element at `i` replaced by `v`. If `i` is not an index of `I`, nothing is replaced. */
predicate write(array [$$E] of var $$T: I, var $$E: i, var $$T: v, array [$$E] of var $$T: O) =
  assert(index_set(I) = index_set(O), "write: I and O must have the same index set", fzn_write(I, i, v, O));

/** `I` with the element at `i` replaced by `v`. If `i` is not an index of `I`, nothing is replaced. */
function array [$$E] of var $$T: write(array [$$E] of var $$T: I, var $$E: i, var $$T: v) =
  array1d(index_set(I), [if i = j then v else I[j] endif | j in index_set(I)]);
