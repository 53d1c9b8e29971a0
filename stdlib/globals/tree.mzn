/** Requires the nodes that `ns` selects and the edges that `es` selects to form a tree whose edges all lead away from
    `root`. Edge `e` leads from `from[e]` to `to[e]`. */
predicate dtree(
  array[$$E] of $$N: from, array[$$E] of $$N: to, var $$N: root, array[$$N] of var bool: ns, array[$$E] of var bool: es
) =
  mzn_check_graph("dtree", from, to, index_set(ns), index_set(es)) /\
  fzn_dtree(from, to, root, ns, es);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a tree whose edges all lead away from
    `root`. The graph has the nodes `1..N` and the edges `1..E`. Edge `e` leads from `from[e]` to `to[e]`. */
predicate dtree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  mzn_check_numbered_graph("dtree", N, E, from, to, index_set(ns), index_set(es)) /\
  fzn_dtree(N, E, from, to, root, ns, es);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a tree that contains `root`. Edge `e`
    joins `from[e]` and `to[e]`, in no direction. */
predicate tree(
  array[$$E] of $$N: from, array[$$E] of $$N: to, var $$N: root, array[$$N] of var bool: ns, array[$$E] of var bool: es
) =
  mzn_check_graph("tree", from, to, index_set(ns), index_set(es)) /\
  fzn_tree(from, to, root, ns, es);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a tree that contains `root`. The
    graph has the nodes `1..N` and the edges `1..E`. Edge `e` joins `from[e]` and `to[e]`, in no direction. */
predicate tree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  mzn_check_numbered_graph("tree", N, E, from, to, index_set(ns), index_set(es)) /\
  fzn_tree(N, E, from, to, root, ns, es);
