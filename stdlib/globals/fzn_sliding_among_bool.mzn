predicate fzn_sliding_among_bool(int: low, int: up, int: window_size, array [int] of var bool: xs, bool: value) =
  let { array [int] of var bool: matches = [x = value | x in xs] } in
  forall (first in 1..length(xs) - window_size + 1) (
    mzn_count_between([matches[i] | i in first..first + window_size - 1], low, up)
  );
