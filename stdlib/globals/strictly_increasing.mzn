/** Each element of `xs` is less than the next. */
predicate strictly_increasing(array [$X] of var $$E: xs) = fzn_strictly_increasing_int(array1d(xs));

/** Each element of `xs` is less than the next. `false` is less than `true`. */
predicate strictly_increasing(array [$X] of var bool: xs) = fzn_strictly_increasing_int([bool2int(x) | x in xs]);

/** Each element of `xs` is less than the next. */
predicate strictly_increasing(array [$X] of var float: xs) = fzn_strictly_increasing_float(array1d(xs));

/** Each set in `xs` is less than the next. Sets are ordered as by `<`. */
predicate strictly_increasing(array [$X] of var set of $$E: xs) = fzn_strictly_increasing_set(array1d(xs));

/** Each element of `xs` is less than the next. Absent elements are skipped. */
predicate strictly_increasing(array [$X] of var opt $$E: xs) = fzn_strictly_increasing_int_opt(array1d(xs));

/** Each element of `xs` is less than the next. Absent elements are skipped. */
predicate strictly_increasing(array [$X] of var opt float: xs) = fzn_strictly_increasing_float_opt(array1d(xs));
