predicate fzn_at_most_int(int: n, array [int] of var int: xs, int: value) = gecode_at_most_int(n, xs, value);

predicate gecode_at_most_int(int: n, array [int] of var int: xs, int: value);
