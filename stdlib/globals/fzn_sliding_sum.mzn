predicate fzn_sliding_sum(int: low, int: up, int: window_size, array [int] of var int: xs) =
  forall (start in min(index_set(xs))..max(index_set(xs)) - window_size + 1) (
    let { var int: total = sum (i in start..start + window_size - 1) (xs[i]) } in low <= total /\ total <= up
  );
