% One element constraint for each variable prunes as much as `f[i] = j <-> invf[j] = i` for each pair.
predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
  forall (j in f) (j in index_set(invf)) /\
  forall (i in invf) (i in index_set(f)) /\
  forall (i in index_set(f)) (invf[f[i]] = i) /\
  forall (j in index_set(invf)) (f[invf[j]] = j);
