predicate fzn_member_float(array [int] of var float: x, var float: y) = exists (i in index_set(x)) (x[i] = y);
