predicate fzn_all_different_int(array [int] of var int: xs) =
  if length(xs) <= 2 then standard_fzn_all_different_int(xs) else gecode_all_different_int(xs) endif;

predicate gecode_all_different_int(array [int] of var int: xs);
