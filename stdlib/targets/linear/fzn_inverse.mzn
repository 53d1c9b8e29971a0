% Both arrays are read from one assignment matrix, which has a cell for each value that `f` allows.
predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
  let {
    array [int] of set of int: allowed = array1d(index_set(f), [dom(j) intersect index_set(invf) | j in f]);
  } in
    forall (i in index_set(f)) (f[i] in allowed[i]) /\
    forall (j in index_set(invf)) (invf[j] in {i | i in index_set(f) where j in allowed[i]}) /\
    forall (i in index_set(f), j in allowed[i]) (f[i] = j <-> invf[j] = i);
