% Shared by the constraints on graphs. Edge `e` leads from `from[e]` to `to[e]`; `ns` and `es` select nodes and edges.

test mzn_check_graph_array(string: name, string: argument, set of int: found, set of int: wanted) =
  assert(found = wanted, "\(name): `\(argument)` must have the index set \(wanted), not \(found)");

test mzn_check_graph(
  string: name, array[int] of int: from, array[int] of int: to, set of int: nodes, set of int: edges
) =
  mzn_check_graph_array(name, "from", index_set(from), edges) /\
  mzn_check_graph_array(name, "to", index_set(to), edges) /\
  forall (e in edges) (
    assert(
      from[e] in nodes /\ to[e] in nodes,
      "\(name): edge \(e) joins \(from[e]) and \(to[e]), which are not both among the nodes \(nodes)"
    )
  );

test mzn_check_numbered_graph(
  string: name, int: N, int: E, array[int] of int: from, array[int] of int: to, set of int: nodes, set of int: edges
) =
  mzn_check_graph_array(name, "ns", nodes, 1..N) /\
  mzn_check_graph_array(name, "es", edges, 1..E) /\
  mzn_check_graph(name, from, to, nodes, edges);

function var int: mzn_graph_weight(array[int] of int: w, array[int] of var bool: es) =
  sum (e in index_set(es)) (w[e] * bool2int(es[e]));

% The selected edges with an end at each selected node, plus the `extra` nodes that equal it, number `degree`.
% At a node that is not selected they number 0. `ends` has an entry for each entry of `es`.
predicate mzn_graph_degrees(
  array[int] of int: ends, array[int] of var int: extra, int: degree, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  let {
    array[int] of var bool: selected = array1d(es);
    array[int] of set of int: incident = mzn_groups(ends, index_set(ns));
  } in
    forall (node in extra) (node in index_set(ns)) /\
    forall (n in index_set(ns)) (
      sum (e in incident[n]) (bool2int(selected[e])) + sum (node in extra) (bool2int(node = n)) =
      degree * bool2int(ns[n])
    );

% For each node, the least `start` of a node that reaches it along selected edges, plus the number of those edges.
% Every `start` is in `0..limit`. These shortest-path equations have exactly one solution, and bounds propagation
% finds it without search; its lower bounds also show early which nodes can no longer be reached.
function array[int] of var int: mzn_graph_distances(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: es, array[int] of var int: start, int: limit
) :: promise_total =
  let {
    array[int] of int: tail = array1d(from);
    array[int] of var bool: selected = array1d(es);
    array[int] of set of int: entering = mzn_groups(to, index_set(start));
    array[index_set(start)] of var 0..limit: distance;
    constraint forall (n in index_set(start)) (
      distance[n] = min(
        [start[n]] ++
        [distance[tail[e]] + 1 + limit * (1 - bool2int(selected[e])) | e in entering[n] where tail[e] != n]
      )
    );
  } in distance;

% The selected nodes are exactly those that selected edges lead to from `root`, which is one of them.
predicate mzn_graph_reaches(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  let {
    set of int: nodes = index_set(ns);
    int: N = card(nodes);
    array[int] of var int: start = array1d(nodes, [N * (1 - bool2int(root = n)) | n in nodes]);
    array[int] of var int: distance = mzn_graph_distances(from, to, es, start, N);
  } in root in nodes /\ forall (n in nodes) (ns[n] <-> distance[n] < N);

% Like `mzn_graph_reaches`, along edges in either direction.
predicate mzn_graph_reaches_undirected(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  mzn_graph_reaches(from ++ to, to ++ from, root, ns, es ++ es);

% The selected edges form no directed cycle: the nodes have an order in which they all lead forwards.
predicate mzn_graph_acyclic(
  array[int] of int: from, array[int] of int: to, set of int: nodes, array[int] of var bool: es
) =
  let { array[nodes] of var 1..card(nodes): rank } in
    forall (e in index_set(es)) (es[e] -> rank[from[e]] < rank[to[e]]);

% `depth` is the length of the longest walk into a node, cut off at `N`, which only a cycle lets it reach.
predicate mzn_graph_acyclic_reif(
  array[int] of int: from, array[int] of int: to, set of int: nodes, array[int] of var bool: es, var bool: b
) =
  let {
    int: N = card(nodes);
    array[int] of int: tail = array1d(from);
    array[int] of var bool: selected = array1d(es);
    array[int] of set of int: entering = mzn_groups(to, nodes);
    array[nodes] of var 0..N: depth;
  } in
    forall (n in nodes) (
      depth[n] = min(N, max([0] ++ [depth[tail[e]] + 1 - (N + 1) * (1 - bool2int(selected[e])) | e in entering[n]]))
    ) /\
    (b <-> forall (n in nodes) (depth[n] < N));
