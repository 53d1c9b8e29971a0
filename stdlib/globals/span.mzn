/**
  The task at `span_start` with `span_duration` reaches from the first start to the last end of those
  tasks of `start` and `duration` that occur. If none occurs, it is absent and its duration is 0.
*/
predicate span(
  var opt int: span_start,
  var int: span_duration,
  array[int] of var opt int: start,
  array[int] of var int: duration
) =
  assert(
    index_set(start) = index_set(duration),
    "span: start and duration must have the same index set",
    fzn_span(span_start, span_duration, array1d(start), array1d(duration))
  );
