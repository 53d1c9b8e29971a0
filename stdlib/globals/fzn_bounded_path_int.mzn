predicate fzn_bounded_path(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) =
  fzn_bounded_path(from, to, w, source, sink, ns, es, weight_bound);
