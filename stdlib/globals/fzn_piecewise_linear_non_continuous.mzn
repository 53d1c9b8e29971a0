% There is at least one segment.
predicate fzn_piecewise_linear_non_continuous(
  var float: x,
  var float: y,
  array[int] of float: x_start,
  array[int] of float: x_end,
  array[int] of float: y_start,
  array[int] of float: y_end
) =
  mzn_between(x, min(x_start ++ x_end), max(x_start ++ x_end)) /\
  mzn_between(y, min(y_start ++ y_end), max(y_start ++ y_end)) /\
  exists(i in index_set(x_start))(
    mzn_between(x, x_start[i], x_end[i]) /\
    if x_start[i] = x_end[i] then
      y = y_start[i]
    else
      mzn_on_line(x, y, x_start[i], y_start[i], x_end[i], y_end[i])
    endif
  );
