% A tree is a connected graph with one edge fewer than it has nodes.
predicate fzn_steiner(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, array[int] of var bool: ns,
  array[int] of var bool: es, var int: weight_bound
) =
  sum (selected in es) (bool2int(selected)) = sum (selected in ns) (bool2int(selected)) - 1 /\
  fzn_connected(from, to, ns, es) /\
  weight_bound = mzn_graph_weight(w, es);
