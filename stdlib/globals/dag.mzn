/** Requires the nodes that `ns` selects and the edges that `es` selects to form a subgraph without a directed cycle.
    Edge `e` leads from `from[e]` to `to[e]`. */
predicate dag(array[$$E] of $$N: from, array[$$E] of $$N: to, array[$$N] of var bool: ns, array[$$E] of var bool: es) =
  mzn_check_graph("dag", from, to, index_set(ns), index_set(es)) /\
  fzn_dag(from, to, ns, es);
