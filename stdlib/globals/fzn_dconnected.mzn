predicate fzn_dconnected(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es
) =
  if length(ns) = 0 then
    false
  else
    let { var index_set(ns): root } in fzn_dreachable(from, to, root, ns, es)
  endif;

% If any node reaches all the others, then so does the last one that no earlier node reaches. With starts `N` apart,
% a node's distance equals its own start just when no earlier node reaches it.
predicate fzn_dconnected_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es, var bool: b
) =
  if length(ns) = 0 then
    not b
  else
    let {
      set of int: nodes = index_set(ns);
      int: N = card(nodes);
      array[int] of int: start = array1d(nodes, [N * (n - min(nodes)) | n in nodes]);
      array[int] of var int: distance = mzn_graph_distances(from, to, es, start, N * N);
      var int: root = min(nodes) + max (n in nodes) ((n - min(nodes)) * bool2int(ns[n] /\ distance[n] = start[n]));
    } in b <-> fzn_dreachable(from, to, root, ns, es)
  endif;
