/** Requires the edges that `es` selects to form a tree through all nodes, with every edge leading away from `root`.
    `weight_bound` equals the sum of the weights `w` of the selected edges. The nodes run from 1
    to the greatest that an edge touches. Edge `e` leads from `from[e]` to `to[e]`. */
predicate d_weighted_spanning_tree(
  array[$$E] of $$N: from, array[$$E] of $$N: to, array[$$E] of int: w, var $$N: root, array[$$E] of var bool: es,
  var int: weight_bound
) =
  let { int: N = mzn_last_node(from, to) } in
    mzn_check_graph("d_weighted_spanning_tree", from, to, 1..N, index_set(es)) /\
    mzn_check_graph_array("d_weighted_spanning_tree", "w", index_set(w), index_set(es)) /\
    fzn_dwst(N, length(es), array1d(from), array1d(to), array1d(w), root, array1d(es), weight_bound);

/** Requires the edges that `es` selects to form a tree through all nodes, with every edge leading away from `root`.
    `weight_bound` equals the sum of the weights `w` of the selected edges. The graph has the nodes `1..N` and the
    edges `1..E`. Edge `e` leads from `from[e]` to `to[e]`. */
predicate d_weighted_spanning_tree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: root,
  array[int] of var bool: es, var int: weight_bound
) =
  mzn_check_numbered_graph("d_weighted_spanning_tree", N, E, from, to, 1..N, index_set(es)) /\
  mzn_check_graph_array("d_weighted_spanning_tree", "w", index_set(w), index_set(es)) /\
  fzn_dwst(N, E, from, to, w, root, es, weight_bound);

/** Requires the edges that `es` selects to form a tree through all nodes. `weight_bound` equals the sum of the
    weights `w` of the selected edges. The nodes run from 1 to the greatest that an edge touches. Edge `e` joins
    `from[e]` and `to[e]`, in no direction. */
predicate weighted_spanning_tree(
  array[$$E] of int: from, array[$$E] of int: to, array[$$E] of int: w, array[$$E] of var bool: es,
  var int: weight_bound
) =
  let { int: N = mzn_last_node(from, to) } in
    mzn_check_graph("weighted_spanning_tree", from, to, 1..N, index_set(es)) /\
    mzn_check_graph_array("weighted_spanning_tree", "w", index_set(w), index_set(es)) /\
    fzn_wst(N, length(es), array1d(from), array1d(to), array1d(w), array1d(es), weight_bound);

/** Requires the edges that `es` selects to form a tree through all nodes. `weight_bound` equals the sum of the
    weights `w` of the selected edges. The graph has the nodes `1..N` and the edges `1..E`. Edge `e` joins `from[e]`
    and `to[e]`, in no direction. */
predicate weighted_spanning_tree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, array[int] of var bool: es,
  var int: weight_bound
) =
  mzn_check_numbered_graph("weighted_spanning_tree", N, E, from, to, 1..N, index_set(es)) /\
  mzn_check_graph_array("weighted_spanning_tree", "w", index_set(w), index_set(es)) /\
  fzn_wst(N, E, from, to, w, es, weight_bound);

function int: mzn_last_node(array[int] of int: from, array[int] of int: to) = max([1] ++ from ++ to);
