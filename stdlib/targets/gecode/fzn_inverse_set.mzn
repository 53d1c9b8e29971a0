predicate fzn_inverse_set(array [int] of var set of int: f, array [int] of var set of int: g) =
  if mzn_gecode_can_pad(index_set(f)) /\ mzn_gecode_can_pad(index_set(g)) then
    forall (s in f) (s subset index_set(g)) /\
    forall (s in g) (s subset index_set(f)) /\
    gecode_inverse_set(f, g, min(index_set(f)), min(index_set(g)))
  else
    standard_fzn_inverse_set(f, g)
  endif;

predicate gecode_inverse_set(
  array [int] of var set of int: f, array [int] of var set of int: g, int: f_first, int: g_first
);
