/** `total` is the sum of `weights[i]` over the indices `i` whose `values[i]` is in `selected`. */
predicate sum_set(array [$$X] of $$Y: values, array [$$X] of int: weights, var set of $$Y: selected, var int: total) =
  assert(
    index_set(values) subset index_set(weights),
    "sum_set: every index of values must be an index of weights",
    fzn_sum_set(values, weights, selected, total)
  );
