/**
  The point `x`, `y` is on the line that joins the knots `x_knot[i]`, `y_knot[i]` in order, each to the next
  by a straight segment. With fewer than two knots there is no such point.
*/
predicate piecewise_linear(var float: x, var float: y, array[int] of float: x_knot, array[int] of float: y_knot) =
  mzn_check_knots(x_knot, y_knot) /\
  if length(x_knot) < 2 then false else fzn_piecewise_linear(x, y, array1d(x_knot), array1d(y_knot)) endif;

/**
  The height at `x` of the line that joins the knots `x_knot[i]`, `y_knot[i]` in order. It is undefined
  beyond the outermost knots. Where the line has several heights, the solver may choose any of them.
*/
function var float: piecewise_linear(var float: x, array[int] of float: x_knot, array[int] of float: y_knot) =
  let {
    constraint assert(length(x_knot) >= 2, "piecewise_linear: a function needs at least two knots");
    constraint mzn_check_knots(x_knot, y_knot);
    var bool: covered = mzn_between(x, min(x_knot), max(x_knot));
    constraint covered;
  } in mzn_height_between_knots(x, covered, x_knot, y_knot);

% Any fixed height beyond the knots makes the function total.
function var float: mzn_height_between_knots(
  var float: x,
  var bool: covered,
  array[int] of float: x_knot,
  array[int] of float: y_knot
) ::promise_total =
  let {
    var min(y_knot)..max(y_knot): y;
    constraint if covered then piecewise_linear(x, y, x_knot, y_knot) else y = min(y_knot) endif;
  } in y;

test mzn_check_knots(array[int] of float: x_knot, array[int] of float: y_knot) =
  assert(index_set(x_knot) = index_set(y_knot), "piecewise_linear: x_knot and y_knot must have the same index set");
