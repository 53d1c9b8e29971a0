include "bin_packing_load.mzn";

/**
  The total `weight` in each bin, when item `i` goes into bin `bin[i]`. The result is indexed from the
  least to the greatest bin that an item can take. The weights must not be negative.
*/
function array[$$B] of var int: bin_packing_load(array[$$I] of var $$B: bin, array[$$I] of int: weight)
  ::promise_total =
  let {
    constraint mzn_check_items("bin_packing_load", index_set(bin), weight);
    constraint forall(b in bin)(assert(has_bounds(b), "bin_packing_load: the bin \(mzn_name(b)) needs bounds"));
    array[dom_bounds_array(bin)] of var 0..sum(weight): load;
    constraint bin_packing_load(load, bin, weight);
  } in load;

/** The total `weight` in each bin, where an item whose `bin` is absent is left out. */
function array[$$B] of var int: bin_packing_load(array[$$I] of var opt $$B: bin, array[$$I] of int: weight)
  ::promise_total =
  let {
    constraint mzn_check_items("bin_packing_load", index_set(bin), weight);
    constraint forall(b in bin where mzn_may_occur(b))(
      assert(lb(b) > -infinity /\ ub(b) < infinity, "bin_packing_load: the bin \(mzn_name(b)) needs bounds")
    );
    array[dom_bounds_array(bin)] of var 0..sum(weight): load;
    constraint bin_packing_load(load, bin, weight);
  } in load;
