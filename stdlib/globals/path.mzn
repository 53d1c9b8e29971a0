include "tree.mzn";

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a path from `source` to `sink` that
    visits no node twice. If they are equal, the path is that node alone. Edge `e` leads from `from[e]` to `to[e]`. */
predicate dpath(
  array[int] of $$N: from, array[int] of $$N: to, var $$N: source, var $$N: sink, array[$$N] of var bool: ns,
  array[int] of var bool: es
) =
  mzn_check_graph("dpath", from, to, index_set(ns), index_set(es)) /\
  fzn_dpath(from, to, source, sink, ns, es);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a path from `source` to `sink` that
    visits no node twice. If they are equal, the path is that node alone. The graph has the nodes `1..N` and the edges
    `1..E`. Edge `e` leads from `from[e]` to `to[e]`. */
predicate dpath(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  mzn_check_numbered_graph("dpath", N, E, from, to, index_set(ns), index_set(es)) /\
  fzn_dpath(N, E, from, to, source, sink, ns, es);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a path from `source` to `sink` that
    visits no node twice. If they are equal, the path is that node alone. Edge `e` joins `from[e]` and `to[e]`, in no
    direction. */
predicate path(
  array[int] of $$N: from, array[int] of $$N: to, var $$N: source, var $$N: sink, array[$$N] of var bool: ns,
  array[int] of var bool: es
) =
  mzn_check_graph("path", from, to, index_set(ns), index_set(es)) /\
  fzn_path(from, to, source, sink, ns, es);

/** Requires the nodes that `ns` selects and the edges that `es` selects to form a path from `source` to `sink` that
    visits no node twice. If they are equal, the path is that node alone. The graph has the nodes `1..N` and the edges
    `1..E`. Edge `e` joins `from[e]` and `to[e]`, in no direction. */
predicate path(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  mzn_check_numbered_graph("path", N, E, from, to, index_set(ns), index_set(es)) /\
  fzn_path(N, E, from, to, source, sink, ns, es);
