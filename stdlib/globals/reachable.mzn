/** Requires the nodes that `ns` selects and the edges that `es` selects to form a subgraph that contains `root`, and
    in which every node can be reached from it. Edge `e` leads from `from[e]` to `to[e]`. */
predicate dreachable(
  array[$$E] of $$N: from, array[$$E] of $$N: to, var $$N: root, array[$$N] of var bool: ns, array[$$E] of var bool: es
) =
  mzn_check_graph("dreachable", from, to, index_set(ns), index_set(es)) /\
  fzn_dreachable(from, to, root, ns, es);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a subgraph that contains `root`, and
    in which every node can be reached from it. The graph has the nodes `1..N` and the edges `1..E`. Edge `e` leads
    from `from[e]` to `to[e]`. */
predicate dreachable(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  mzn_check_numbered_graph("dreachable", N, E, from, to, index_set(ns), index_set(es)) /\
  fzn_dreachable(N, E, from, to, root, ns, es);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a subgraph that contains `root`, and
    in which every node can be reached from it. Edge `e` joins `from[e]` and `to[e]`, in no direction. */
predicate reachable(
  array[$$E] of $$N: from, array[$$E] of $$N: to, var $$N: root, array[$$N] of var bool: ns, array[$$E] of var bool: es
) =
  mzn_check_graph("reachable", from, to, index_set(ns), index_set(es)) /\
  fzn_reachable(from, to, root, ns, es);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a subgraph that contains `root`, and
    in which every node can be reached from it. The graph has the nodes `1..N` and the edges `1..E`. Edge `e` joins
    `from[e]` and `to[e]`, in no direction. */
predicate reachable(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  mzn_check_numbered_graph("reachable", N, E, from, to, index_set(ns), index_set(es)) /\
  fzn_reachable(N, E, from, to, root, ns, es);
