include "all_different.mzn";

/**
  `permutation` lists the indices of `xs` in increasing order of their values. Among equal values the lower index
  comes first.
*/
predicate arg_sort(array [$$E] of var $$T: xs, array [int] of var $$E: permutation) =
  assert(length(xs) = length(permutation),
    "arg_sort: xs has \(length(xs)) elements and permutation has \(length(permutation)), but they must match",
    fzn_arg_sort_int(xs, array1d(permutation)));

/** The indices of `xs` in increasing order of their values. Among equal values the lower index comes first. */
function array [int] of var $$E: arg_sort(array [$$E] of var $$T: xs) :: promise_total =
  let {
    array [1..length(xs)] of var index_set(xs): permutation;
    constraint fzn_arg_sort_int(xs, permutation);
  } in permutation;

/**
  `permutation` lists the indices of `xs` in increasing order of their values. Among equal values the lower index
  comes first.
*/
predicate arg_sort(array [$$E] of var float: xs, array [int] of var $$E: permutation) =
  assert(length(xs) = length(permutation),
    "arg_sort: xs has \(length(xs)) elements and permutation has \(length(permutation)), but they must match",
    fzn_arg_sort_float(xs, array1d(permutation)));

/** The indices of `xs` in increasing order of their values. Among equal values the lower index comes first. */
function array [int] of var $$E: arg_sort(array [$$E] of var float: xs) :: promise_total =
  let {
    array [1..length(xs)] of var index_set(xs): permutation;
    constraint fzn_arg_sort_float(xs, permutation);
  } in permutation;
