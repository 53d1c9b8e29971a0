% Keeping the unions of two halves apart prunes like keeping each pair apart, with linearly many constraints.
predicate fzn_all_disjoint(array [int] of var set of int: xs) =
  if length(xs) = 0 then true else mzn_disjoint_between(xs, min(index_set(xs)), max(index_set(xs))) endif;

predicate mzn_disjoint_between(array [int] of var set of int: xs, int: first, int: last) =
  if first = last then true
  else
    let { int: middle = first + (last - first) div 2 } in
      disjoint(mzn_union_between(xs, first, middle), mzn_union_between(xs, middle + 1, last)) /\
      mzn_disjoint_between(xs, first, middle) /\
      mzn_disjoint_between(xs, middle + 1, last)
  endif;

% Splits where `mzn_disjoint_between` does, so that each union is made once.
function var set of int: mzn_union_between(array [int] of var set of int: xs, int: first, int: last) =
  if first = last then xs[first]
  else
    let { int: middle = first + (last - first) div 2 } in
      mzn_union_between(xs, first, middle) union mzn_union_between(xs, middle + 1, last)
  endif;
