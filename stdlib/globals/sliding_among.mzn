/** In every run of `window_size` consecutive elements of `xs`, between `low` and `up` take a value in `values`. */
predicate sliding_among(int: low, int: up, int: window_size, array [$X] of var $$E: xs, set of $$E: values) =
  assert(window_size >= 0, "sliding_among: the window size is \(window_size), but must not be negative",
    fzn_sliding_among_int(low, up, window_size, array1d(xs), values));

/** In every run of `window_size` consecutive elements of `xs`, between `low` and `up` equal `value`. */
predicate sliding_among(int: low, int: up, int: window_size, array [$X] of var bool: xs, bool: value) =
  assert(window_size >= 0, "sliding_among: the window size is \(window_size), but must not be negative",
    fzn_sliding_among_bool(low, up, window_size, array1d(xs), value));
