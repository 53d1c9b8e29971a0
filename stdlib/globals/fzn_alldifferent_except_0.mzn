predicate fzn_alldifferent_except_0(array [int] of var int: xs) = fzn_alldifferent_except(xs, {0});
