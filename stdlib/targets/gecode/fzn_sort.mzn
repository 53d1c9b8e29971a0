predicate fzn_sort(array [int] of var int: xs, array [int] of var int: ys) =
  if is_fixed(xs) then standard_fzn_sort(xs, ys) else gecode_sort(xs, ys) endif;

predicate gecode_sort(array [int] of var int: xs, array [int] of var int: ys);
