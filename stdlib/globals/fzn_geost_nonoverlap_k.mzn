predicate fzn_geost_nonoverlap_k(
  array[int] of var int: x1,
  array[int] of int: w1,
  array[int] of var int: x2,
  array[int] of int: w2
) = exists(k in index_set(x1))(mzn_apart(x1[k], w1[k], x2[k], w2[k]));
