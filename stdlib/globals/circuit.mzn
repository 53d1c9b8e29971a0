include "all_different.mzn";

/**
  Following `xs[i]`, the successor of `i`, leads through every index of `xs` and back to the start. No index is its
  own successor, so this is false for an array of one element. It is true for an empty array.
*/
predicate circuit(array [$$E] of var $$E: xs) =
  if length(xs) <= 1 then length(xs) = 0 else fzn_circuit(xs) endif;
