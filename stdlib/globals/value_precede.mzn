/** Every element of `xs` that equals `after` has an earlier one that equals `before`. */
predicate value_precede($$E: before, $$E: after, array [$$X] of var $$E: xs) =
  fzn_value_precede_int(before, after, array1d(xs));

/**
  Every element of `xs` that equals `after` has an earlier one that equals `before`. Absent elements equal neither.
*/
predicate value_precede($$E: before, $$E: after, array [$$X] of var opt $$E: xs) =
  fzn_value_precede_int_opt(before, after, array1d(xs));

/** The first set in `xs` that contains just one of `before` and `after`, if there is such a set, contains `before`. */
predicate value_precede($$E: before, $$E: after, array [$$X] of var set of $$E: xs) =
  fzn_value_precede_set(before, after, array1d(xs));
