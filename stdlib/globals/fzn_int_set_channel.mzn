predicate fzn_int_set_channel(array [int] of var int: ints, array [int] of var set of int: sets) =
  forall (j in ints) (j in index_set(sets)) /\
  forall (s in sets) (s subset index_set(ints)) /\
  forall (i in index_set(ints), j in index_set(sets)) (ints[i] = j <-> i in sets[j]);
