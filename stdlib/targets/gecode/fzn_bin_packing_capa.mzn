predicate fzn_bin_packing_capa(array [int] of int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  if length(capacity) = 0 \/ exists (c in capacity) (c < 0) then
    standard_fzn_bin_packing_capa(capacity, bin, weight)
  else
    let { array [index_set(capacity)] of var 0..sum(weight): load } in
    forall (b in index_set(capacity)) (load[b] <= capacity[b]) /\ fzn_bin_packing_load(load, bin, weight)
  endif;
