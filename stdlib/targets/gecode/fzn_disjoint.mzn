predicate fzn_disjoint(var set of int: s, var set of int: t) = gecode_disjoint(s, t);

predicate gecode_disjoint(var set of int: s, var set of int: t);
