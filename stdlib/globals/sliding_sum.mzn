/** Every `window_size` consecutive elements of `xs` have a sum in `low..up`. True if `xs` is shorter than that. */
predicate sliding_sum(int: low, int: up, int: window_size, array [$$E] of var int: xs) =
  assert(
    window_size >= 0,
    "sliding_sum: window_size must not be negative",
    if window_size > length(xs) then true
    elseif window_size = 0 then 0 in low..up
    else fzn_sliding_sum(low, up, window_size, xs)
    endif
  );
