% The knots are indexed from 1, and there are at least two.
predicate fzn_piecewise_linear(var float: x, var float: y, array[int] of float: x_knot, array[int] of float: y_knot) =
  let {
    int: n = length(x_knot);
  } in
    mzn_between(x, min(x_knot), max(x_knot)) /\ mzn_between(y, min(y_knot), max(y_knot)) /\
    if forall(i in 1..n - 1)(x_knot[i] < x_knot[i + 1]) then
      % Each knot belongs to one segment only, so that fixing `x` decides `y` without search.
      let {
        array[int] of var bool: within = [false] ++ [x <= x_knot[i] | i in 2..n - 1] ++ [true];
      } in forall(i in 1..n - 1)(
        within[i] \/ not within[i + 1] \/ mzn_on_line(x, y, x_knot[i], y_knot[i], x_knot[i + 1], y_knot[i + 1])
      )
    elseif forall(i in 1..n - 1)(x_knot[i] > x_knot[i + 1]) then
      fzn_piecewise_linear(x, y, reverse(x_knot), reverse(y_knot))
    else
      exists(i in 1..n - 1)(
        mzn_between(x, x_knot[i], x_knot[i + 1]) /\
        if x_knot[i] = x_knot[i + 1] then
          mzn_between(y, y_knot[i], y_knot[i + 1])
        else
          mzn_on_line(x, y, x_knot[i], y_knot[i], x_knot[i + 1], y_knot[i + 1])
        endif
      )
    endif;
