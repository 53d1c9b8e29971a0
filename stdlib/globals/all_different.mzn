include "all_different_except.mzn";
include "all_different_except_0.mzn";
include "global_cardinality_low_up.mzn";

/** No two elements of `xs` are equal, unless their value is in `except`. */
predicate all_different(array [$X] of var $$E: xs, set of $$E: except = {}) =
  if length(xs) <= 1 then true
  elseif except = {} then fzn_all_different_int(array1d(xs))
  elseif except = {0} then fzn_alldifferent_except_0(array1d(xs))
  else fzn_alldifferent_except(array1d(xs), except)
  endif;

/** No two elements of `xs` that occur are equal. Any number of them may be absent. */
predicate all_different(array [$X] of var opt $$E: xs) = fzn_all_different_int_opt(array1d(xs));

/** No two sets in `xs` are equal. They may overlap. */
predicate all_different(array [$X] of var set of $$E: xs) = fzn_all_different_set(array1d(xs));

/** Another spelling of `all_different`. */
predicate alldifferent(array [$X] of var $$E: xs, set of $$E: except = {}) = all_different(xs, except);

/** Another spelling of `all_different`. */
predicate alldifferent(array [$X] of var opt $$E: xs) = all_different(xs);

/** Another spelling of `all_different`. */
predicate alldifferent(array [$X] of var set of $$E: xs) = all_different(xs);
