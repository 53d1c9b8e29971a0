predicate fzn_at_most_set(int: n, array [int] of var set of int: xs, set of int: value) =
  count (x in xs) (x = value) <= n;
