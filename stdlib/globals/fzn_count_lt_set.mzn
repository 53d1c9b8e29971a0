predicate fzn_count_lt_set(array [int] of var set of int: xs, var set of int: value, var int: n) =
  n < count (x in xs) (x = value);
