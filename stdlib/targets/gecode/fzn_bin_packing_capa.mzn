predicate fzn_bin_packing_capa(array [int] of int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  if length(capacity) > 0 /\ mzn_gecode_can_pack(length(capacity), max([0] ++ array1d(capacity)), weight) then
    let { array [index_set(capacity)] of var 0..sum(weight): load } in
    forall (b in index_set(capacity)) (load[b] <= capacity[b]) /\ fzn_bin_packing_load(load, bin, weight)
  else
    standard_fzn_bin_packing_capa(capacity, bin, weight)
  endif;
