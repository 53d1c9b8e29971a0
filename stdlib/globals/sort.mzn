include "all_different.mzn";
include "increasing.mzn";

/** `ys` holds the values of `xs`, each as many times, in increasing order. */
predicate sort(array [$$E] of var $$T: xs, array [$$F] of var $$T: ys) =
  assert(length(xs) = length(ys), "sort: xs has \(length(xs)) elements and ys has \(length(ys)), but they must match",
    fzn_sort(array1d(xs), array1d(ys)));
