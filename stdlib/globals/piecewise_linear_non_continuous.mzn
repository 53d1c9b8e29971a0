/**
  The point `x`, `y` is on one of the straight segments from `x_start[i]`, `y_start[i]` to `x_end[i]`,
  `y_end[i]`. The segments include their ends, and may overlap or leave gaps. A segment without width is
  its starting point alone.
*/
predicate piecewise_linear(
  var float: x,
  var float: y,
  array[int] of float: x_start,
  array[int] of float: x_end,
  array[int] of float: y_start,
  array[int] of float: y_end
) =
  mzn_check_segments(x_start, x_end, y_start, y_end) /\
  if length(x_start) = 0 then
    false
  else
    fzn_piecewise_linear_non_continuous(x, y, array1d(x_start), array1d(x_end), array1d(y_start), array1d(y_end))
  endif;

/**
  The height at `x` of the straight segments from `x_start[i]`, `y_start[i]` to `x_end[i]`, `y_end[i]`.
  It is undefined where there is no segment. Where there are several, the solver may choose any of them.
*/
function var float: piecewise_linear(
  var float: x,
  array[int] of float: x_start,
  array[int] of float: x_end,
  array[int] of float: y_start,
  array[int] of float: y_end
) =
  let {
    constraint assert(length(x_start) > 0, "piecewise_linear: a function needs at least one segment");
    constraint mzn_check_segments(x_start, x_end, y_start, y_end);
    var bool: covered = exists(i in index_set(x_start))(mzn_between(x, x_start[i], x_end[i]));
    constraint covered;
  } in mzn_height_of_segments(x, covered, x_start, x_end, y_start, y_end);

function var float: mzn_height_of_segments(
  var float: x,
  var bool: covered,
  array[int] of float: x_start,
  array[int] of float: x_end,
  array[int] of float: y_start,
  array[int] of float: y_end
) ::promise_total =
  let {
    float: lowest = min(y_start ++ y_end);
    var lowest..max(y_start ++ y_end): y;
    constraint if covered then piecewise_linear(x, y, x_start, x_end, y_start, y_end) else y = lowest endif;
  } in y;

test mzn_check_segments(
  array[int] of float: x_start,
  array[int] of float: x_end,
  array[int] of float: y_start,
  array[int] of float: y_end
) =
  assert(
    index_set(x_end) = index_set(x_start) /\ index_set(y_start) = index_set(x_start) /\
    index_set(y_end) = index_set(x_start),
    "piecewise_linear: x_start, x_end, y_start and y_end must have the same index set"
  );
