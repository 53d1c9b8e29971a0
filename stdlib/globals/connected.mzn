/** Requires the nodes that `ns` selects and the edges that `es` selects to form a connected subgraph with at least
    one node. Edge `e` joins `from[e]` and `to[e]`, in no direction. */
predicate connected(
  array[$$E] of $$N: from, array[$$E] of $$N: to, array[$$N] of var bool: ns, array[$$E] of var bool: es
) =
  mzn_check_graph("connected", from, to, index_set(ns), index_set(es)) /\
  fzn_connected(from, to, ns, es);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a subgraph in which some node reaches
    all the others. Edge `e` leads from `from[e]` to `to[e]`. */
predicate dconnected(
  array[$$E] of $$N: from, array[$$E] of $$N: to, array[$$N] of var bool: ns, array[$$E] of var bool: es
) =
  mzn_check_graph("dconnected", from, to, index_set(ns), index_set(es)) /\
  fzn_dconnected(from, to, ns, es);
