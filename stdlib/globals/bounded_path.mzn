include "path.mzn";

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a path from `source` to `sink` that
    visits no node twice. If they are equal, the path is that node alone. `weight_bound` equals the sum of the weights
    `w` of the selected edges. Edge `e` leads from `from[e]` to `to[e]`. */
predicate bounded_dpath(
  array[int] of $$N: from, array[int] of $$N: to, array[int] of int: w, var $$N: source, var $$N: sink,
  array[$$N] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) =
  mzn_check_graph("bounded_dpath", from, to, index_set(ns), index_set(es)) /\
  mzn_check_graph_array("bounded_dpath", "w", index_set(w), index_set(es)) /\
  fzn_bounded_dpath(from, to, w, source, sink, ns, es, weight_bound);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a path from `source` to `sink` that
    visits no node twice. If they are equal, the path is that node alone. `weight_bound` equals the sum of the weights
    `w` of the selected edges. The graph has the nodes `1..N` and the edges `1..E`. Edge `e` leads from `from[e]` to
    `to[e]`. */
predicate bounded_dpath(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) =
  mzn_check_numbered_graph("bounded_dpath", N, E, from, to, index_set(ns), index_set(es)) /\
  mzn_check_graph_array("bounded_dpath", "w", index_set(w), index_set(es)) /\
  fzn_bounded_dpath(N, E, from, to, w, source, sink, ns, es, weight_bound);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a path from `source` to `sink` that
    visits no node twice. If they are equal, the path is that node alone. `weight_bound` equals the sum of the weights
    `w` of the selected edges. Edge `e` joins `from[e]` and `to[e]`, in no direction. */
predicate bounded_path(
  array[int] of $$N: from, array[int] of $$N: to, array[int] of int: w, var $$N: source, var $$N: sink,
  array[$$N] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) =
  mzn_check_graph("bounded_path", from, to, index_set(ns), index_set(es)) /\
  mzn_check_graph_array("bounded_path", "w", index_set(w), index_set(es)) /\
  fzn_bounded_path(from, to, w, source, sink, ns, es, weight_bound);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a path from `source` to `sink` that
    visits no node twice. If they are equal, the path is that node alone. `weight_bound` equals the sum of the weights
    `w` of the selected edges. The graph has the nodes `1..N` and the edges `1..E`. Edge `e` joins `from[e]` and
    `to[e]`, in no direction. */
predicate bounded_path(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) =
  mzn_check_numbered_graph("bounded_path", N, E, from, to, index_set(ns), index_set(es)) /\
  mzn_check_graph_array("bounded_path", "w", index_set(w), index_set(es)) /\
  fzn_bounded_path(N, E, from, to, w, source, sink, ns, es, weight_bound);
