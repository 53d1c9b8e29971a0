% Whether `xs` comes before `ys`, with `tie` as the answer when the positions that both have are equal. Both start at 1.
% Each position takes the answer for the positions after it as its tie. Halving keeps the recursion shallow.

predicate mzn_lex_before(array [int] of var int: xs, array [int] of var int: ys, var bool: tie) =
  let { int: n = min(length(xs), length(ys)); int: middle = n div 2 } in
  if n = 0 then tie
  elseif n = 1 then xs[1] < ys[1] + bool2int(tie)
  else
    mzn_lex_before(xs[1..middle], ys[1..middle],
      mzn_lex_before(array1d(xs[middle + 1..n]), array1d(ys[middle + 1..n]), tie))
  endif;

predicate mzn_lex_before(array [int] of var float: xs, array [int] of var float: ys, var bool: tie) =
  let { int: n = min(length(xs), length(ys)); int: middle = n div 2 } in
  if n = 0 then tie
  elseif n = 1 then xs[1] <= ys[1] /\ (xs[1] < ys[1] \/ tie)
  else
    mzn_lex_before(xs[1..middle], ys[1..middle],
      mzn_lex_before(array1d(xs[middle + 1..n]), array1d(ys[middle + 1..n]), tie))
  endif;

predicate mzn_lex_before(array [int] of var set of int: xs, array [int] of var set of int: ys, var bool: tie) =
  let { int: n = min(length(xs), length(ys)); int: middle = n div 2 } in
  if n = 0 then tie
  elseif n = 1 then xs[1] < ys[1] \/ (xs[1] = ys[1] /\ tie)
  else
    mzn_lex_before(xs[1..middle], ys[1..middle],
      mzn_lex_before(array1d(xs[middle + 1..n]), array1d(ys[middle + 1..n]), tie))
  endif;
