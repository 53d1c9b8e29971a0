/** `n` is greater than the number of elements of `xs` that equal `value`. */
predicate count_gt(array [$X] of var $$E: xs, var $$E: value, var int: n) = fzn_count_gt(array1d(xs), value, n);

/** `n` is greater than the number of elements of `xs` that equal `value`. */
predicate count_gt(array [$X] of var $$E: xs, $$E: value, int: n) = fzn_count_gt_par(array1d(xs), value, n);

/** `n` is greater than the number of elements of `xs` that equal `value`. */
predicate count_gt(array [$X] of var bool: xs, var bool: value, var int: n) = fzn_count_gt_bool(array1d(xs), value, n);

/** `n` is greater than the number of elements of `xs` that equal `value`. */
predicate count_gt(array [$X] of var bool: xs, bool: value, int: n) = fzn_count_gt_bool_par(array1d(xs), value, n);

/** `n` is greater than the number of elements of `xs` that equal `value`. */
predicate count_gt(array [$X] of var float: xs, var float: value, var int: n) =
  fzn_count_gt_float(array1d(xs), value, n);

/** `n` is greater than the number of elements of `xs` that equal `value`. */
predicate count_gt(array [$X] of var float: xs, float: value, int: n) = fzn_count_gt_float_par(array1d(xs), value, n);

/** `n` is greater than the number of elements of `xs` that equal `value`. */
predicate count_gt(array [$X] of var set of $$E: xs, var set of $$E: value, var int: n) =
  fzn_count_gt_set(array1d(xs), value, n);

/** `n` is greater than the number of elements of `xs` that equal `value`. */
predicate count_gt(array [$X] of var set of $$E: xs, set of $$E: value, int: n) =
  fzn_count_gt_set_par(array1d(xs), value, n);

/** `n` is greater than the number of elements of `xs` that equal `value`. Absent elements are not counted. */
predicate count_gt(array [$X] of var opt $$E: xs, var $$E: value, var int: n) = n > count (x in xs) (x = value);
