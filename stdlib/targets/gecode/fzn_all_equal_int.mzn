predicate fzn_all_equal_int(array [int] of var int: xs) =
  if length(xs) <= 1 then true else gecode_all_equal_int(xs) endif;

predicate gecode_all_equal_int(array [int] of var int: xs);
