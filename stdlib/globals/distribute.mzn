include "count.mzn";

/**
  `count[i]` is the number of elements of `xs` that equal `cover[i]`. The values in `cover` may be variables, and may
  repeat.
*/
predicate distribute(array [$X] of var int: count, array [$X] of var $$E: cover, array [$Y] of var $$E: xs) =
  assert(index_sets_agree(count, cover), "distribute: count and cover must have the same index set",
    fzn_distribute(array1d(count), array1d(cover), array1d(xs)));
