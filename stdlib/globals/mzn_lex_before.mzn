% Whether positions `first..last` of `xs` come before those of `ys`, with `tie` as the answer when they are equal.
% Each position takes the answer for the positions after it as its tie. Halving keeps the recursion shallow.

predicate mzn_lex_before(
  array [int] of var int: xs, array [int] of var int: ys, int: first, int: last, var bool: tie
) =
  if first > last then tie
  elseif first = last then xs[first] < ys[first] + bool2int(tie)
  else
    let { int: middle = (first + last) div 2 } in
    mzn_lex_before(xs, ys, first, middle, mzn_lex_before(xs, ys, middle + 1, last, tie))
  endif;

predicate mzn_lex_before(
  array [int] of var float: xs, array [int] of var float: ys, int: first, int: last, var bool: tie
) =
  if first > last then tie
  elseif first = last then xs[first] <= ys[first] /\ (xs[first] < ys[first] \/ tie)
  else
    let { int: middle = (first + last) div 2 } in
    mzn_lex_before(xs, ys, first, middle, mzn_lex_before(xs, ys, middle + 1, last, tie))
  endif;

predicate mzn_lex_before(
  array [int] of var set of int: xs, array [int] of var set of int: ys, int: first, int: last, var bool: tie
) =
  if first > last then tie
  elseif first = last then xs[first] < ys[first] \/ (xs[first] = ys[first] /\ tie)
  else
    let { int: middle = (first + last) div 2 } in
    mzn_lex_before(xs, ys, first, middle, mzn_lex_before(xs, ys, middle + 1, last, tie))
  endif;
