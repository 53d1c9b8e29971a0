% Element i is the maximum of `start` and the first i - 1 elements of `xs`, for i up to `length(xs) + 1`.
function array [int] of var int: mzn_maxima_before(array [int] of var int: xs, int: start) =
  [start] ++ if length(xs) = 0 then [] else mzn_maxima_scan(array1d(xs), start) endif;

% A chain of defined variables, so it is right in any context. Halving keeps the recursion shallow.
function array [int] of var int: mzn_maxima_scan(array [int] of var int: xs, var int: carry) =
  if length(xs) = 1 then [max(carry, xs[1])]
  else
    let {
      int: middle = length(xs) div 2;
      array [int] of var int: left = mzn_maxima_scan(xs[1..middle], carry);
    } in left ++ mzn_maxima_scan(array1d(xs[middle + 1..length(xs)]), left[middle])
  endif;
