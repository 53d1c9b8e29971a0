include "nvalue.mzn";

/** The number of distinct values in `xs`. */
function var int: nvalue(array [$X] of var $$E: xs) :: promise_total =
  let {
    var min(1, length(xs))..length(xs): n;
    constraint fzn_nvalue(n, array1d(xs));
  } in n;

/** The number of distinct values among the elements of `xs` that occur. */
function var int: nvalue(array [$X] of var opt $$E: xs) =
  let { array [int] of var opt $$E: ys = array1d(xs) } in
  count (i in index_set(ys)) (occurs(ys[i]) /\ forall (j in 1..i - 1) (ys[j] != ys[i]));
