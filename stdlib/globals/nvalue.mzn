/** The elements of `xs` take exactly `n` distinct values. */
predicate nvalue(var int: n, array [$X] of var $$E: xs) = fzn_nvalue(n, array1d(xs));

/** The elements of `xs` that occur take exactly `n` distinct values. */
predicate nvalue(var int: n, array [$X] of var opt $$E: xs) = n = nvalue(xs);
