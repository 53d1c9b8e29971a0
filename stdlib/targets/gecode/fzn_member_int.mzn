predicate fzn_member_int(array [int] of var int: xs, var int: y) = length(xs) > 0 /\ gecode_member_int(xs, y);

predicate gecode_member_int(array [int] of var int: xs, var int: y);
