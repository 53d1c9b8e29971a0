% Gecode stops with an error if the square of the length passes 32 bits.
predicate fzn_nvalue(var int: n, array [int] of var int: xs) =
  if length(xs) in 1..46340 then gecode_nvalue(n, xs) else standard_fzn_nvalue(n, xs) endif;

predicate gecode_nvalue(var int: n, array [int] of var int: xs);
