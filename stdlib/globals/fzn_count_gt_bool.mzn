predicate fzn_count_gt_bool(array [int] of var bool: xs, var bool: value, var int: n) =
  n > count (x in xs) (x = value);
