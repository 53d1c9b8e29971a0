predicate fzn_bin_packing(int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  if length(bin) = 0 \/ not mzn_spans_at_most(bin, 10 * length(bin)) then
    standard_fzn_bin_packing(capacity, bin, weight)
  elseif mzn_gecode_can_pack(ub_array(bin) - lb_array(bin) + 1, capacity, weight) then
    let { array [lb_array(bin)..ub_array(bin)] of var 0..capacity: load } in fzn_bin_packing_load(load, bin, weight)
  else
    standard_fzn_bin_packing(capacity, bin, weight)
  endif;
