include "global_cardinality_closed.mzn";
include "global_cardinality_fn.mzn";

/**
  For each value in `cover`, the number of elements of `xs` that equal it. Undefined if an element of `xs` is not in
  `cover`.
*/
function array [$Y] of var int: global_cardinality_closed(array [$X] of var $$E: xs, array [$Y] of $$E: cover) =
  let {
    set of $$E: values = array2set(array1d(cover));
    constraint forall (x in xs) (x in values);
  } in global_cardinality(xs, cover);

/**
  For each value in `cover`, the number of elements of `xs` that equal it. Undefined if an element of `xs` occurs and
  is not in `cover`.
*/
function array [$Y] of var int: global_cardinality_closed(array [$X] of var opt $$E: xs, array [$Y] of $$E: cover) =
  let {
    set of $$E: values = array2set(array1d(cover));
    constraint forall (x in xs) (absent(x) \/ deopt(x) in values);
  } in global_cardinality(xs, cover);
