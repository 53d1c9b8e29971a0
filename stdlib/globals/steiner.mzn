/** Requires the nodes that `ns` selects and the edges that `es` selects to form a tree whose edges all lead away from
    `root`. `weight_bound` equals the sum of the weights `w` of the selected edges. Fix `ns` to true for the
    terminals. The graph has the nodes `1..N` and the edges `1..E`. Edge `e` leads from `from[e]` to `to[e]`. */
predicate dsteiner(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) =
  mzn_check_numbered_graph("dsteiner", N, E, from, to, index_set(ns), index_set(es)) /\
  mzn_check_graph_array("dsteiner", "w", index_set(w), index_set(es)) /\
  fzn_dsteiner(N, E, from, to, w, root, ns, es, weight_bound);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a tree. `weight_bound` equals the sum
    of the weights `w` of the selected edges. Fix `ns` to true for the terminals. The graph has the nodes `1..N` and
    the edges `1..E`. Edge `e` joins `from[e]` and `to[e]`, in no direction. */
predicate steiner(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, array[int] of var bool: ns,
  array[int] of var bool: es, var int: weight_bound
) =
  mzn_check_numbered_graph("steiner", N, E, from, to, index_set(ns), index_set(es)) /\
  mzn_check_graph_array("steiner", "w", index_set(w), index_set(es)) /\
  fzn_steiner(N, E, from, to, w, ns, es, weight_bound);
