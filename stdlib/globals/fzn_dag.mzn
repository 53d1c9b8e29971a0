predicate fzn_dag(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es
) =
  fzn_subgraph(from, to, ns, es) /\
  mzn_graph_acyclic(from, to, index_set(ns), es);
