predicate fzn_set_member(var set of int: x, var int: y) = y in x;
