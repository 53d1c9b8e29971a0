include "all_different.mzn";
include "inverse.mzn";

/** `xs` is a permutation of its own index set that is its own inverse: `xs[i] = j` exactly when `xs[j] = i`. */
predicate symmetric_all_different(array [int] of var int: xs) = fzn_symmetric_all_different(xs);
