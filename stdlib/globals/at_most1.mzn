/** Any two of the sets in `xs` have at most one element in common. */
predicate at_most1(array [$X] of var set of $$E: xs) =
  if length(xs) <= 1 then true else fzn_at_most1(array1d(xs)) endif;

/** Another spelling of `at_most1`. */
predicate atmost1(array [$X] of var set of $$E: xs) = at_most1(xs);
