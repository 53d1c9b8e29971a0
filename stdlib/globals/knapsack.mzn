/**
  A knapsack holds `xs[i]` items of kind `i`, never a negative number. Their `weight` adds up to
  `total_weight` and their `profit` to `total_profit`. The weights and the profits must not be negative.
*/
predicate knapsack(
  array[$$I] of int: weight,
  array[$$I] of int: profit,
  array[$$I] of var int: xs,
  var int: total_weight,
  var int: total_profit
) =
  assert(
    index_set(weight) = index_set(xs) /\ index_set(profit) = index_set(xs),
    "knapsack: weight, profit and xs must have the same index set"
  ) /\
  assert(forall(w in weight)(w >= 0), "knapsack: a weight must not be negative") /\
  assert(forall(p in profit)(p >= 0), "knapsack: a profit must not be negative") /\
  fzn_knapsack(array1d(weight), array1d(profit), array1d(xs), total_weight, total_profit);
