% The chains that `maximum`, `minimum`, `maximum_arg` and `minimum_arg` are built on. Each is a function of a
% non-empty `xs`, so it is defined at the root whatever the context of the constraint that reads it.

function array [int] of var int: mzn_running_maxima(array [int] of var int: xs) :: promise_total =
  let {
    int: first = min(index_set(xs));
    array [index_set(xs)] of var int: best;
    constraint mzn_within_bounds_of(best, xs);
    constraint best[first] = xs[first];
    constraint forall (i in first + 1..max(index_set(xs))) (best[i] = max(xs[i], best[i - 1]));
  } in best;

function array [int] of var float: mzn_running_maxima(array [int] of var float: xs) :: promise_total =
  let {
    int: first = min(index_set(xs));
    array [index_set(xs)] of var float: best;
    constraint mzn_within_bounds_of(best, xs);
    constraint best[first] = xs[first];
    constraint forall (i in first + 1..max(index_set(xs))) (best[i] = max(xs[i], best[i - 1]));
  } in best;

function array [int] of var int: mzn_running_minima(array [int] of var int: xs) :: promise_total =
  let {
    int: first = min(index_set(xs));
    array [index_set(xs)] of var int: best;
    constraint mzn_within_bounds_of(best, xs);
    constraint best[first] = xs[first];
    constraint forall (i in first + 1..max(index_set(xs))) (best[i] = min(xs[i], best[i - 1]));
  } in best;

function array [int] of var float: mzn_running_minima(array [int] of var float: xs) :: promise_total =
  let {
    int: first = min(index_set(xs));
    array [index_set(xs)] of var float: best;
    constraint mzn_within_bounds_of(best, xs);
    constraint best[first] = xs[first];
    constraint forall (i in first + 1..max(index_set(xs))) (best[i] = min(xs[i], best[i - 1]));
  } in best;

predicate mzn_within_bounds_of(array [int] of var int: ys, array [int] of var int: xs) =
  if forall (x in xs) (has_bounds(x)) then
    let { set of int: values = lb_array(xs)..ub_array(xs) } in forall (y in ys) (y in values)
  else true
  endif;

predicate mzn_within_bounds_of(array [int] of var float: ys, array [int] of var float: xs) =
  if forall (x in xs) (has_bounds(x)) then
    let { float: low = lb_array(xs); float: high = ub_array(xs) } in forall (y in ys) (low <= y /\ y <= high)
  else true
  endif;
