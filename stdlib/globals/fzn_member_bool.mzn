predicate fzn_member_bool(array [int] of var bool: x, var bool: y) = exists (i in index_set(x)) (x[i] = y);
