include "bin_packing_load_fn.mzn";

/**
  Item `i` goes into bin `bin[i]`, an index of `load`, and the `weight` of the items in bin `b` adds up to
  `load[b]`. The weights must not be negative.
*/
predicate bin_packing_load(array[$$B] of var int: load, array[$$I] of var $$B: bin, array[$$I] of int: weight) =
  mzn_check_items("bin_packing_load", index_set(bin), weight) /\
  fzn_bin_packing_load(index2int(load), array1d(enum2int(bin)), array1d(weight));

/** `bin_packing_load` where an item whose `bin` is absent is left out. */
predicate bin_packing_load(array[$$B] of var int: load, array[$$I] of var opt $$B: bin, array[$$I] of int: weight) =
  mzn_check_items("bin_packing_load", index_set(bin), weight) /\
  fzn_bin_packing_load_opt(index2int(load), array1d(enum2int(bin)), array1d(weight));
