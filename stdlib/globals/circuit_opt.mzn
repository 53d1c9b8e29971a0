include "all_different.mzn";

/**
  The indices at which `xs` occurs form one circuit, in which `xs[i]` is the successor of `i`. No index is its own
  successor. All elements may be absent.
*/
predicate circuit(array [$$E] of var opt $$E: xs) = if length(xs) = 0 then true else fzn_circuit_opt(xs) endif;
