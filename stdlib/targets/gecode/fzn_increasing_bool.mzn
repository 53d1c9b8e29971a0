predicate fzn_increasing_bool(array [int] of var bool: xs) =
  if length(xs) <= 2 then standard_fzn_increasing_bool(xs) else gecode_increasing_bool(xs) endif;

predicate gecode_increasing_bool(array [int] of var bool: xs);
