predicate fzn_bin_packing(int: c, array[int] of var int: bin, array[int] of int: w) =
  if length(bin) = 0 then
    true
  elseif mzn_few_bins(bin) then
    forall(b in dom_array(bin))(mzn_load_of(b, bin, w) <= c)
  else
    mzn_bin_packing_by_item(c, array1d(bin), [true | i in index_set(bin)], array1d(w))
  endif;
