/**
  For every index `i` of `xs` and `j` of `ys`, `xs[i] = j` exactly when `ys[j] = i`. An element may also take a value
  that is not an index of the other array, and then has no partner.
*/
predicate inverse_in_range(array [$$A] of var $$B: xs, array [$$B] of var $$A: ys) =
  if length(xs) = 0 \/ length(ys) = 0 then true else fzn_inverse_in_range(xs, ys) endif;
