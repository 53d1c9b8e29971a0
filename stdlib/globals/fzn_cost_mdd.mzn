predicate fzn_cost_mdd(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, var int: total_cost
) =
  if E > 0 /\ mzn_mdd_has_narrow_labels(xs, level, from, label) then
    let { array[1..length(xs)] of var min(cost)..max(cost): paid } in
      mzn_mdd_path(xs, N, level, from, label, cost, to, paid) /\ total_cost = sum(paid)
  else
    fzn_cost_mdd_reif(xs, N, level, E, from, label, cost, to, total_cost, true)
  endif;

% The diagram is deterministic, so the edges that can be followed form one path.
predicate fzn_cost_mdd_reif(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, var int: total_cost, var bool: b
) =
  let { array[int] of var bool: followed = mzn_mdd_edges_followed(xs, N, level, from, label, to) } in
    b <-> (mzn_mdd_reaches_end(to, followed) /\ total_cost = sum (e in 1..E) (cost[e] * bool2int(followed[e])));
