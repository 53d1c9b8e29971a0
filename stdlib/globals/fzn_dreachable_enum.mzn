predicate fzn_dreachable(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  fzn_subgraph(from, to, ns, es) /\
  mzn_graph_reaches(from, to, root, ns, es);
