% Gecode makes a bin for each number from 0, so bins that start far from there, or below, are numbered anew.
predicate fzn_bin_packing_load(array [int] of var int: load, array [int] of var int: bin, array [int] of int: weight) =
  if length(load) > 0 /\ length(bin) > 0
    /\ mzn_gecode_can_pack(length(load), max([0] ++ [ub(l) | l in load]), weight)
  then
    let { int: shift = if mzn_gecode_can_pad(index_set(load)) then 0 else -min(index_set(load)) endif } in
    forall (b in bin) (b in index_set(load)) /\
    forall (l in load) (l in 0..sum(weight)) /\
    gecode_bin_packing_load(load, [b + shift | b in bin], weight, min(index_set(load)) + shift)
  else
    standard_fzn_bin_packing_load(load, bin, weight)
  endif;

predicate gecode_bin_packing_load(
  array [int] of var int: load, array [int] of var int: bin, array [int] of int: weight, int: first_bin
);

% Each time that it propagates, Gecode fills a table with an entry for each size up to the largest load or weight.
% It adds that size up in 32 bits, once for each item and each bin, of which up to 100 are padding.
test mzn_gecode_can_pack(int: bins, int: largest_load, array [int] of int: weight) =
  let { int: size = max([min(largest_load, sum(weight))] ++ array1d(weight)) } in
  size <= min(1000000, 2000000000 div (length(weight) + bins + 100));
