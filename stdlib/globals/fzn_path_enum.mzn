% The degrees allow one path and any number of separate cycles, which the source cannot reach.
predicate fzn_path(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  mzn_graph_degrees(from ++ to, [source, sink], 2, ns, es ++ es) /\
  mzn_graph_reaches_undirected(from, to, source, ns, es);
