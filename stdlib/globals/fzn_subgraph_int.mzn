predicate fzn_subgraph(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es
) =
  fzn_subgraph(from, to, ns, es);
