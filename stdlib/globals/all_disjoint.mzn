/** No value is in two of the sets in `xs`. */
predicate all_disjoint(array [$X] of var set of $$E: xs) =
  if length(xs) <= 1 then true else fzn_all_disjoint(array1d(xs)) endif;
