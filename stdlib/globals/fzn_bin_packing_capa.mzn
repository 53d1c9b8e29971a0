predicate fzn_bin_packing_capa(array[int] of int: c, array[int] of var int: bin, array[int] of int: w) =
  forall(b in bin)(b in index_set(c)) /\
  forall(b in index_set(c))(mzn_load_of(b, bin, w) <= c[b]);
