/**
  Item `i` goes into bin `bin[i]`, an index of `capacity`, and the `weight` of the items in bin `b` adds up to
  at most `capacity[b]`. The weights and the capacities must not be negative.
*/
predicate bin_packing_capa(array[$$B] of int: capacity, array[$$I] of var $$B: bin, array[$$I] of int: weight) =
  mzn_check_items("bin_packing_capa", index_set(bin), weight) /\
  assert(
    forall(c in capacity)(c >= 0),
    "bin_packing_capa: a capacity must not be negative",
    fzn_bin_packing_capa(index2int(capacity), array1d(enum2int(bin)), array1d(weight))
  );

/** `bin_packing_capa` where an item whose `bin` is absent is left out. */
predicate bin_packing_capa(array[$$B] of int: capacity, array[$$I] of var opt $$B: bin, array[$$I] of int: weight) =
  mzn_check_items("bin_packing_capa", index_set(bin), weight) /\
  assert(
    forall(c in capacity)(c >= 0),
    "bin_packing_capa: a capacity must not be negative",
    fzn_bin_packing_capa_opt(index2int(capacity), array1d(enum2int(bin)), array1d(weight))
  );
