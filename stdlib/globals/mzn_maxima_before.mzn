% Element i is the maximum of `start` and the first i - 1 elements of `xs`, for i up to `length(xs) + 1`.
function array [int] of var int: mzn_maxima_before(array [int] of var int: xs, int: start) =
  [start] ++ if length(xs) = 0 then [] else mzn_maxima_scan(array1d(xs), 1, length(xs), start) endif;

% A chain of defined variables, so it is right in any context. Halving keeps the recursion shallow.
function array [int] of var int: mzn_maxima_scan(array [int] of var int: xs, int: first, int: last, var int: carry) =
  if first = last then [max(carry, xs[first])]
  else
    let {
      int: middle = (first + last) div 2;
      array [int] of var int: left = mzn_maxima_scan(xs, first, middle, carry);
    } in left ++ mzn_maxima_scan(xs, middle + 1, last, left[length(left)])
  endif;
