/**
  At each node `n`, the flow that leaves less the flow that arrives is `balance[n]`. Arc `a` runs from node
  `arcs[a, 1]` to node `arcs[a, 2]` and carries `flow[a]`.
*/
predicate network_flow(array [$$E, 1..2] of $$N: arcs, array [$$N] of int: balance, array [$$E] of var int: flow) =
  mzn_check_network("network_flow", arcs, index_set(balance), index_set(flow)) /\
  fzn_network_flow(arcs, balance, flow);

/** As `network_flow`, and `total_cost` is the sum of `weight[a] * flow[a]` over all arcs. */
predicate network_flow_cost(
  array [$$E, 1..2] of $$N: arcs,
  array [$$N] of int: balance,
  array [$$E] of int: weight,
  array [$$E] of var int: flow,
  var int: total_cost
) =
  mzn_check_network("network_flow_cost", arcs, index_set(balance), index_set(flow)) /\
  assert(
    index_set(weight) = index_set(flow),
    "network_flow_cost: weight and flow must have the same index set",
    fzn_network_flow_cost(arcs, balance, weight, flow, total_cost)
  );

test mzn_check_network(string: name, array [int, int] of int: arcs, set of int: nodes, set of int: flow_indices) =
  assert(index_set_1of2(arcs) = flow_indices, name ++ ": flow must have the index set of the rows of arcs") /\
  assert(forall (node in arcs) (node in nodes), name ++ ": every node in arcs must be an index of balance");
