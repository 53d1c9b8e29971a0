% Chuffed counts the ends of the edges from 1, but the root from 0.
predicate fzn_dtree(
  array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns, array [int] of var bool: es
) =
  if is_fixed(root) /\ dom(root) subset index_set(ns) /\ mzn_chuffed_is_simple(from, to) then
    let { int: shift = 1 - min(index_set(ns)) } in
    ns[root] /\ fzn_subgraph(from, to, ns, es) /\
    chuffed_dtree(length(ns), length(es), [n + shift | n in from], [n + shift | n in to], fix(root) + shift - 1, ns, es)
  else
    standard_fzn_dtree(from, to, root, ns, es)
  endif;

predicate chuffed_dtree(
  int: N, int: E, array [int] of int: from, array [int] of int: to, int: root, array [int] of var bool: ns,
  array [int] of var bool: es
);

% Chuffed's constraint accepts wrong answers where an edge is a loop, or two edges join the same nodes.
test mzn_chuffed_is_simple(array [int] of int: from, array [int] of int: to) =
  if length(from) = 0 then
    false
  else
    let { int: width = max(from ++ to) - min(from ++ to) + 1 } in
    card({min(from[e], to[e]) * width + max(from[e], to[e]) | e in index_set(from) where from[e] != to[e]})
      = length(from)
  endif;
