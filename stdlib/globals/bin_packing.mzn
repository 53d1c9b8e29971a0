include "bin_packing_load.mzn";

/**
  Item `i` goes into bin `bin[i]`, and the `weight` of the items in any one bin adds up to at most `capacity`.
  The weights and the capacity must not be negative.
*/
predicate bin_packing(int: capacity, array[$$I] of var $$B: bin, array[$$I] of int: weight) =
  mzn_check_items("bin_packing", index_set(bin), weight) /\
  assert(
    capacity >= 0,
    "bin_packing: the capacity must not be negative",
    if sum(weight) <= capacity then true else fzn_bin_packing(capacity, array1d(enum2int(bin)), array1d(weight)) endif
  );

/** `bin_packing` where an item whose `bin` is absent is left out. */
predicate bin_packing(int: capacity, array[$$I] of var opt $$B: bin, array[$$I] of int: weight) =
  mzn_check_items("bin_packing", index_set(bin), weight) /\
  assert(
    capacity >= 0,
    "bin_packing: the capacity must not be negative",
    if sum(weight) <= capacity then
      true
    else
      fzn_bin_packing_opt(capacity, array1d(enum2int(bin)), array1d(weight))
    endif
  );
