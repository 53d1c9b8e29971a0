/** Each element of `xs` is less than or equal to the next. */
predicate increasing(array [$X] of var $$E: xs) = fzn_increasing_int(array1d(xs));

/** Each element of `xs` is less than or equal to the next. `false` is less than `true`. */
predicate increasing(array [$X] of var bool: xs) = fzn_increasing_bool(array1d(xs));

/** Each element of `xs` is less than or equal to the next. */
predicate increasing(array [$X] of var float: xs) = fzn_increasing_float(array1d(xs));

/** Each set in `xs` is less than or equal to the next. Sets are ordered as by `<`. */
predicate increasing(array [$X] of var set of $$E: xs) = fzn_increasing_set(array1d(xs));

/** Each element of `xs` is less than or equal to the next. Absent elements are skipped. */
predicate increasing(array [$X] of var opt $$E: xs) = fzn_increasing_int_opt(array1d(xs));

/** Each element of `xs` is less than or equal to the next. Absent elements are skipped. */
predicate increasing(array [$X] of var opt float: xs) = fzn_increasing_float_opt(array1d(xs));
