predicate fzn_inverse_set(array [int] of var set of int: f, array [int] of var set of int: invf) =
  forall (s in f) (s subset index_set(invf)) /\
  forall (s in invf) (s subset index_set(f)) /\
  forall (i in index_set(f), j in index_set(invf)) (j in f[i] <-> i in invf[j]);
