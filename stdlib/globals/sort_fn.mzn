include "sort.mzn";

/** The values of `xs` in increasing order, with the index set of `xs`. */
function array [$$E] of var $$T: sort(array [$$E] of var $$T: xs) :: promise_total =
  if length(xs) = 0 then xs
  else
    let {
      array [index_set(xs)] of var dom_array(xs): ys;
      constraint fzn_sort(array1d(xs), array1d(ys));
      % Without these a solver would try every integer for a result that has no bounds.
      constraint forall (x in xs) (has_bounds(x)) \/ (
        ys[min(index_set(xs))] = min(xs) /\ ys[max(index_set(xs))] = max(xs)
      );
    } in ys
  endif;
