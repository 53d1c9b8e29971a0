predicate fzn_bin_packing_capa_opt(
  array[int] of int: capacity,
  array[int] of var opt int: bin,
  array[int] of int: weight
) =
  mzn_absent_or_in(bin, index_set(capacity)) /\
  forall(b in index_set(capacity))(mzn_optional_load_of(b, bin, weight) <= capacity[b]);
