% For each value of `key_range`, the positions in `keys` (counted from 1) that hold it. Every key is in the range.
% Sorting the keys, with a marker in front of each group, avoids a pass over all keys for every value.
function array[int] of set of int: mzn_groups(array[int] of int: keys, set of int: key_range) =
  let {
    array[int] of int: order = arg_sort([2 * key + 1 | key in keys] ++ [2 * key | key in key_range]);
    array[int] of int: marker = [p | p in index_set(order) where order[p] > length(keys)] ++ [length(order) + 1];
  } in array1d(key_range, [{order[p] | p in marker[g] + 1..marker[g + 1] - 1} | g in 1..card(key_range)]);
