predicate fzn_sum_set(
  array [int] of int: values,
  array [int] of int: weights,
  var set of int: selected,
  var int: total
) =
  total = sum (i in index_set(values)) (weights[i] * bool2int(values[i] in selected));
