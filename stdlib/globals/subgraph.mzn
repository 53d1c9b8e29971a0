/** Requires `ns` to select both ends of every edge that `es` selects. Edge `e` leads from `from[e]` to `to[e]`. */
predicate subgraph(
  array[$$E] of $$N: from, array[$$E] of $$N: to, array[$$N] of var bool: ns, array[$$E] of var bool: es
) =
  mzn_check_graph("subgraph", from, to, index_set(ns), index_set(es)) /\
  fzn_subgraph(from, to, ns, es);

/** Requires `ns` to select both ends of every edge that `es` selects. The graph has the nodes `1..N` and the edges
    `1..E`. Edge `e` leads from `from[e]` to `to[e]`. */
predicate subgraph(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es
) =
  mzn_check_numbered_graph("subgraph", N, E, from, to, index_set(ns), index_set(es)) /\
  fzn_subgraph(N, E, from, to, ns, es);
