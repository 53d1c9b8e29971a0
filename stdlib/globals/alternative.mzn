include "span.mzn";

/**
  At most one of the tasks of `start` and `duration` occurs, and the task at `span_start` with
  `span_duration` coincides with it. If none occurs, `span_start` is absent and `span_duration` is 0.
*/
predicate alternative(
  var opt int: span_start,
  var int: span_duration,
  array[int] of var opt int: start,
  array[int] of var int: duration
) =
  assert(
    index_set(start) = index_set(duration),
    "alternative: start and duration must have the same index set",
    fzn_alternative(span_start, span_duration, array1d(start), array1d(duration))
  );
