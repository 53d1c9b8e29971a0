% `j in sets[idx]` is asked of `idx`, which needs no set variable. It is merely false for an `idx` out of range, and
% the sum would then be 0, so the first line rules that out.
predicate fzn_sum_pred(
  var int: idx,
  array [int] of set of int: sets,
  array [int] of int: coefficients,
  var int: total
) =
  idx in {i | i in index_set(sets) where sets[i] subset index_set(coefficients)} /\
  total = sum (j in index_set(coefficients)) (
    bool2int(idx in {i | i in index_set(sets) where j in sets[i]}) * coefficients[j]
  );
