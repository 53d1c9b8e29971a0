/** At most `n` elements of `xs` equal `value`. */
predicate at_most(int: n, array [$X] of var $$E: xs, $$E: value) = fzn_at_most_int(n, array1d(xs), value);

/** At most `n` sets in `xs` equal `value`. */
predicate at_most(int: n, array [$X] of var set of $$E: xs, set of $$E: value) =
  fzn_at_most_set(n, array1d(xs), value);

/** Another spelling of `at_most`. */
predicate atmost(int: n, array [$X] of var $$E: xs, $$E: value) = at_most(n, xs, value);

/** Another spelling of `at_most`. */
predicate atmost(int: n, array [$X] of var set of $$E: xs, set of $$E: value) = at_most(n, xs, value);
