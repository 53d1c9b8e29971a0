/** `n` equals the number of elements of `xs` that equal `value`. */
predicate count_eq(array [$X] of var $$E: xs, var $$E: value, var int: n) = fzn_count_eq(array1d(xs), value, n);

/** `n` equals the number of elements of `xs` that equal `value`. */
predicate count_eq(array [$X] of var $$E: xs, $$E: value, int: n) = fzn_count_eq_par(array1d(xs), value, n);

/** `n` equals the number of elements of `xs` that equal `value`. */
predicate count_eq(array [$X] of var bool: xs, var bool: value, var int: n) = fzn_count_eq_bool(array1d(xs), value, n);

/** `n` equals the number of elements of `xs` that equal `value`. */
predicate count_eq(array [$X] of var bool: xs, bool: value, int: n) = fzn_count_eq_bool_par(array1d(xs), value, n);

/** `n` equals the number of elements of `xs` that equal `value`. */
predicate count_eq(array [$X] of var float: xs, var float: value, var int: n) =
  fzn_count_eq_float(array1d(xs), value, n);

/** `n` equals the number of elements of `xs` that equal `value`. */
predicate count_eq(array [$X] of var float: xs, float: value, int: n) = fzn_count_eq_float_par(array1d(xs), value, n);

/** `n` equals the number of elements of `xs` that equal `value`. */
predicate count_eq(array [$X] of var set of $$E: xs, var set of $$E: value, var int: n) =
  fzn_count_eq_set(array1d(xs), value, n);

/** `n` equals the number of elements of `xs` that equal `value`. */
predicate count_eq(array [$X] of var set of $$E: xs, set of $$E: value, int: n) =
  fzn_count_eq_set_par(array1d(xs), value, n);

/** `n` equals the number of elements of `xs` that equal `value`. Absent elements are not counted. */
predicate count_eq(array [$X] of var opt $$E: xs, var $$E: value, var int: n) = n = count (x in xs) (x = value);

/** `n` equals the number of elements of `xs` that equal `value`. Absent elements are not counted. */
predicate count_eq(array [$X] of var opt bool: xs, var bool: value, var int: n) = n = count (x in xs) (x = value);

/** `n` equals the number of elements of `xs` that equal `value`. */
test count_eq(array [$X] of $$E: xs, $$E: value, int: n) = n = count(xs, value);

/** The number of elements of `xs` that equal `value`. */
function int: count_eq(array [$X] of $$E: xs, $$E: value) = count(xs, value);

/** The number of elements of `xs` that equal `value`. Absent elements are not counted. */
function int: count_eq(array [$X] of opt $$E: xs, $$E: value) = count(xs, value);

/** The number of elements of `xs` that equal `value`. */
function var int: count_eq(array [$X] of var $$E: xs, var $$E: value) = count(xs, value);

/** The number of elements of `xs` that equal `value`. Absent elements are not counted. */
function var int: count_eq(array [$X] of var opt $$E: xs, var $$E: value) = count(xs, value);
