include "global_cardinality.mzn";

/** For each value in `cover`, the number of elements of `xs` that equal it. */
function array [$Y] of var int: global_cardinality(
  array [$X] of var $$E: xs, array [$Y] of $$E: cover
) :: promise_total =
  let {
    array [1..length(cover)] of var 0..length(xs): counts;
    constraint fzn_global_cardinality(array1d(xs), array1d(cover), counts);
  } in arrayXd(cover, counts);

/** For each value in `cover`, the number of elements of `xs` that equal it. */
function array [$Y] of var int: global_cardinality(
  array [$X] of var opt $$E: xs, array [$Y] of $$E: cover
) :: promise_total =
  let {
    array [1..length(cover)] of var 0..length(xs): counts;
    constraint fzn_global_cardinality_opt(array1d(xs), array1d(cover), counts);
  } in arrayXd(cover, counts);
