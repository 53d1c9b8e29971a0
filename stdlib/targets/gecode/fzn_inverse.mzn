% Each offset is the first index of the array before it, and none may be negative.
predicate fzn_inverse(array [int] of var int: f, array [int] of var int: g) =
  let { int: f_first = min(index_set(f)); int: g_first = min(index_set(g)) } in
  if f_first < 0 \/ g_first < 0 then
    standard_fzn_inverse(f, g)
  else
    forall (j in f) (j in index_set(g)) /\
    forall (i in g) (i in index_set(f)) /\
    inverse_offsets(f, g_first, g, f_first)
  endif;

predicate inverse_offsets(array [int] of var int: f, int: f_least, array [int] of var int: g, int: g_least);
