include "count_fn.mzn";
include "count_eq.mzn";
include "count_neq.mzn";
include "count_geq.mzn";
include "count_gt.mzn";
include "count_leq.mzn";
include "count_lt.mzn";

/** Exactly `n` elements of `xs` equal `value`. */
predicate count(array [$X] of var $$E: xs, var $$E: value, var int: n) = count_eq(xs, value, n);

/** Exactly `n` elements of `xs` equal `value`. Absent elements are not counted. */
predicate count(array [$X] of var opt $$E: xs, var $$E: value, var int: n) = count_eq(xs, value, n);
