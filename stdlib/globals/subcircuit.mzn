include "all_different.mzn";

/**
  The indices `i` with `xs[i] != i` form one circuit, in which `xs[i]` is the successor of `i`. An index with
  `xs[i] = i` is left out, and all of them may be.
*/
predicate subcircuit(array [$$E] of var $$E: xs) = if length(xs) = 0 then true else fzn_subcircuit(xs) endif;
