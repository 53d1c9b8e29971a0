/** `n` is at least the number of elements of `xs` that equal `value`. */
predicate count_geq(array [$X] of var $$E: xs, var $$E: value, var int: n) = fzn_count_geq(array1d(xs), value, n);

/** `n` is at least the number of elements of `xs` that equal `value`. */
predicate count_geq(array [$X] of var $$E: xs, $$E: value, int: n) = fzn_count_geq_par(array1d(xs), value, n);

/** `n` is at least the number of elements of `xs` that equal `value`. */
predicate count_geq(array [$X] of var bool: xs, var bool: value, var int: n) =
  fzn_count_geq_bool(array1d(xs), value, n);

/** `n` is at least the number of elements of `xs` that equal `value`. */
predicate count_geq(array [$X] of var bool: xs, bool: value, int: n) = fzn_count_geq_bool_par(array1d(xs), value, n);

/** `n` is at least the number of elements of `xs` that equal `value`. */
predicate count_geq(array [$X] of var float: xs, var float: value, var int: n) =
  fzn_count_geq_float(array1d(xs), value, n);

/** `n` is at least the number of elements of `xs` that equal `value`. */
predicate count_geq(array [$X] of var float: xs, float: value, int: n) =
  fzn_count_geq_float_par(array1d(xs), value, n);

/** `n` is at least the number of elements of `xs` that equal `value`. */
predicate count_geq(array [$X] of var set of $$E: xs, var set of $$E: value, var int: n) =
  fzn_count_geq_set(array1d(xs), value, n);

/** `n` is at least the number of elements of `xs` that equal `value`. */
predicate count_geq(array [$X] of var set of $$E: xs, set of $$E: value, int: n) =
  fzn_count_geq_set_par(array1d(xs), value, n);

/** `n` is at least the number of elements of `xs` that equal `value`. Absent elements are not counted. */
predicate count_geq(array [$X] of var opt $$E: xs, var $$E: value, var int: n) = n >= count (x in xs) (x = value);
