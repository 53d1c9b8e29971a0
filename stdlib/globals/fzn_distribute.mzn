predicate fzn_distribute(array [int] of var int: count, array [int] of var int: cover, array [int] of var int: xs) =
  forall (i in index_set(cover)) (fzn_count_eq(xs, cover[i], count[i]));
