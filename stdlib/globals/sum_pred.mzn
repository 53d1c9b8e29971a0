/**
  `total` is the sum of `coefficients[j]` for `j` in `sets[idx]`. False if `idx` is not an index of `sets`, or if that
  set holds a value that is not an index of `coefficients`.
*/
predicate sum_pred(var $$X: idx, array [$$X] of set of $$Y: sets, array [$$Y] of int: coefficients, var int: total) =
  fzn_sum_pred(idx, sets, coefficients, total);
