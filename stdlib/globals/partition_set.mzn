include "all_disjoint.mzn";

/** Each value of `universe` is in exactly one of the sets in `xs`, and they hold nothing else. Some may be empty. */
predicate partition_set(array [$X] of var set of $$E: xs, set of $$E: universe) =
  if length(xs) = 0 then card(universe) = 0 else fzn_partition_set(array1d(xs), universe) endif;
