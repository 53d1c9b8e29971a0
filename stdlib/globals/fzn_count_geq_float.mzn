predicate fzn_count_geq_float(array [int] of var float: xs, var float: value, var int: n) =
  n >= count (x in xs) (x = value);
