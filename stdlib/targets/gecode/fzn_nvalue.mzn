predicate fzn_nvalue(var int: n, array [int] of var int: xs) =
  if length(xs) = 0 then n = 0 else gecode_nvalue(n, xs) endif;

predicate gecode_nvalue(var int: n, array [int] of var int: xs);
