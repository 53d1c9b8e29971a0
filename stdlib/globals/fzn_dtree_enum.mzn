% One edge enters every node but the root. Without a cycle, following those edges backwards has to end at the root.
predicate fzn_dtree(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  forall (e in index_set(es)) (es[e] -> ns[from[e]]) /\
  mzn_graph_degrees(to, [root], 1, ns, es) /\
  mzn_graph_acyclic(from, to, index_set(ns), es);
