predicate fzn_nvalue(var int: n, array [int] of var int: xs) =
  if mzn_gecode_can_match(xs) then gecode_nvalue(n, xs) else standard_fzn_nvalue(n, xs) endif;

predicate gecode_nvalue(var int: n, array [int] of var int: xs);

% Gecode makes an edge for each value of each variable, and stops if the square of the length passes 32 bits.
test mzn_gecode_can_match(array [int] of var int: xs) =
  if length(xs) in 1..46340 /\ forall (x in xs) (dom(x) subset -2147483646..2147483646) then
    sum (x in xs) (card(dom(x))) <= 5000000
  else
    false
  endif;
