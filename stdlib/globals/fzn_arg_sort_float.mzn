predicate fzn_arg_sort_float(array [int] of var float: xs, array [int] of var int: permutation) =
  let { array [int] of var int: order = array1d(permutation) } in
  forall (index in order) (index in index_set(xs))
  /\ all_different(order)
  /\ forall (i in 2..length(order)) (
       xs[order[i - 1]] <= xs[order[i]] /\ (xs[order[i - 1]] < xs[order[i]] \/ order[i - 1] < order[i])
     );
