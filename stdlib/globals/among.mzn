/** Exactly `n` elements of `xs` take a value in `values`. */
predicate among(var int: n, array [$X] of var $$E: xs, set of $$E: values) = fzn_among(n, array1d(xs), values);
