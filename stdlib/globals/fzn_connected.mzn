% Any selected node can serve as the root: one that is certain, or else the first. With none it is out of range.
predicate fzn_connected(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es
) =
  let {
    set of int: nodes = index_set(ns);
    set of int: certain = {n | n in nodes where is_fixed(ns[n]) /\ fix(ns[n])};
  } in
    if card(nodes) = 0 then
      false
    elseif card(certain) > 0 then
      fzn_reachable(from, to, min(certain), ns, es)
    else
      fzn_reachable(from, to, min (n in nodes) (n + card(nodes) * (1 - bool2int(ns[n]))), ns, es)
    endif;
