% The degrees allow one path and any number of separate cycles.
predicate fzn_dpath(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  mzn_graph_degrees(to, [source], 1, ns, es) /\
  mzn_graph_degrees(from, [sink], 1, ns, es) /\
  mzn_graph_acyclic(from, to, index_set(ns), es);
