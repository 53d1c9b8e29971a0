predicate fzn_circuit_opt(array [int] of var opt int: xs) =
  forall (i in index_set(xs)) (xs[i] != i) /\
  subcircuit(array1d(index_set(xs), [xs[i] default i | i in index_set(xs)]));
