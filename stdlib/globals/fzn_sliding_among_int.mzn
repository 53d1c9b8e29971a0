predicate fzn_sliding_among_int(int: low, int: up, int: window_size, array [int] of var int: xs, set of int: values) =
  fzn_sliding_among_bool(low, up, window_size, [x in values | x in xs], true);
