predicate fzn_count_eq(array [int] of var int: xs, var int: value, var int: n) =
  if length(xs) = 0 then n = 0 else gecode_count(xs, value, n) endif;

predicate gecode_count(array [int] of var int: xs, var int: value, var int: n);
