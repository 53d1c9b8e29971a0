include "increasing.mzn";

/** Each element of `xs` is greater than or equal to the next. */
predicate decreasing(array [$X] of var $$E: xs) = increasing(reverse(array1d(xs)));

/** Each element of `xs` is greater than or equal to the next. `false` is less than `true`. */
predicate decreasing(array [$X] of var bool: xs) = increasing(reverse(array1d(xs)));

/** Each element of `xs` is greater than or equal to the next. */
predicate decreasing(array [$X] of var float: xs) = increasing(reverse(array1d(xs)));

/** Each set in `xs` is greater than or equal to the next. Sets are ordered as by `<`. */
predicate decreasing(array [$X] of var set of $$E: xs) = increasing(reverse(array1d(xs)));

/** Each element of `xs` is greater than or equal to the next. Absent elements are skipped. */
predicate decreasing(array [$X] of var opt $$E: xs) = increasing(reverse(array1d(xs)));

/** Each element of `xs` is greater than or equal to the next. Absent elements are skipped. */
predicate decreasing(array [$X] of var opt float: xs) = increasing(reverse(array1d(xs)));
