% A tree is a connected graph with one edge fewer than it has nodes.
predicate fzn_tree(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  sum (selected in es) (bool2int(selected)) = sum (selected in ns) (bool2int(selected)) - 1 /\
  fzn_reachable(from, to, root, ns, es);
