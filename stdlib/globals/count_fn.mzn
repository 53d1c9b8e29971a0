/** The number of elements of `xs` that equal `value`. */
function int: count(array [$X] of $$E: xs, $$E: value) = sum (x in xs) (bool2int(x = value));

/** The number of elements of `xs` that equal `value`. Absent elements are not counted. */
function int: count(array [$X] of opt $$E: xs, $$E: value) = sum (x in xs) (bool2int(x = value));

/** The number of elements of `xs` that equal `value`. */
function var int: count(array [$X] of var $$E: xs, var $$E: value) = sum (x in xs) (bool2int(x = value));

/** The number of elements of `xs` that equal `value`. Absent elements are not counted. */
function var int: count(array [$X] of var opt $$E: xs, var $$E: value) = sum (x in xs) (bool2int(x = value));
