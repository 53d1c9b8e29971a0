include "strictly_increasing.mzn";

/** Each element of `xs` is greater than the next. */
predicate strictly_decreasing(array [$X] of var $$E: xs) = strictly_increasing(reverse(array1d(xs)));

/** Each element of `xs` is greater than the next. `false` is less than `true`. */
predicate strictly_decreasing(array [$X] of var bool: xs) = strictly_increasing(reverse(array1d(xs)));

/** Each element of `xs` is greater than the next. */
predicate strictly_decreasing(array [$X] of var float: xs) = strictly_increasing(reverse(array1d(xs)));

/** Each set in `xs` is greater than the next. Sets are ordered as by `<`. */
predicate strictly_decreasing(array [$X] of var set of $$E: xs) = strictly_increasing(reverse(array1d(xs)));

/** Each element of `xs` is greater than the next. Absent elements are skipped. */
predicate strictly_decreasing(array [$X] of var opt $$E: xs) = strictly_increasing(reverse(array1d(xs)));

/** Each element of `xs` is greater than the next. Absent elements are skipped. */
predicate strictly_decreasing(array [$X] of var opt float: xs) = strictly_increasing(reverse(array1d(xs)));
