predicate fzn_bin_packing_load(array [int] of var int: load, array [int] of var int: bin, array [int] of int: weight) =
  if length(load) = 0 \/ length(bin) = 0 then
    standard_fzn_bin_packing_load(load, bin, weight)
  else
    let { int: shift = max(0, -min(index_set(load))) } in
    forall (b in bin) (b in index_set(load)) /\
    forall (l in load) (l in 0..sum(weight)) /\
    gecode_bin_packing_load(load, [b + shift | b in bin], weight, min(index_set(load)) + shift)
  endif;

predicate gecode_bin_packing_load(
  array [int] of var int: load, array [int] of var int: bin, array [int] of int: weight, int: first_bin
);
