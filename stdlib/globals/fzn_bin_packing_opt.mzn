predicate fzn_bin_packing_opt(int: capacity, array[int] of var opt int: bin, array[int] of int: weight) =
  let {
    array[int] of var int: parked = mzn_parked_starts(bin);
  } in
    if length(bin) = 0 then
      true
    elseif mzn_few_bins(parked) then
      forall(b in dom_array(parked))(mzn_optional_load_of(b, bin, weight) <= capacity)
    else
      mzn_bin_packing_by_item(capacity, parked, [occurs(b) | b in bin], array1d(weight))
    endif;
