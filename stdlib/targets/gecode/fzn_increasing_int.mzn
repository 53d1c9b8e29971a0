predicate fzn_increasing_int(array [int] of var int: xs) =
  if length(xs) <= 2 then standard_fzn_increasing_int(xs) else gecode_increasing_int(xs) endif;

predicate gecode_increasing_int(array [int] of var int: xs);
