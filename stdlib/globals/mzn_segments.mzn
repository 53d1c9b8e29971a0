% Straight segments from `x0`, `y0` to `x1`, `y1`.

% Multiplied out, because a slope such as 1/3 would be rounded and miss the ends of its own segment.
predicate mzn_on_line(var float: x, var float: y, float: x0, float: y0, float: x1, float: y1) =
  (x1 - x0) * (y - y0) = (y1 - y0) * (x - x0);

predicate mzn_between(var float: x, float: end0, float: end1) = min(end0, end1) <= x /\ x <= max(end0, end1);
