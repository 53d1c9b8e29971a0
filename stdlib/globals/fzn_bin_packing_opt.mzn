predicate fzn_bin_packing_opt(int: capacity, array[int] of var opt int: bin, array[int] of int: weight) =
  let {
    array[int] of var int: values = mzn_any_values(bin);
  } in
    if length(bin) = 0 then
      true
    elseif mzn_few_bins(values) then
      forall(b in dom_array(values))(mzn_optional_load_of(b, bin, weight) <= capacity)
    else
      mzn_bin_packing_by_item(capacity, values, [occurs(b) | b in bin], array1d(weight))
    endif;
