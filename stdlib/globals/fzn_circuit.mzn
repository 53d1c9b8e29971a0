% `order[i]` is the place of `i` on the tour that starts at the first index.
predicate fzn_circuit(array [int] of var int: xs) =
  let {
    set of int: nodes = index_set(xs);
    int: start = min(nodes);
    int: size = card(nodes);
    array [nodes] of var 1..size: order;
  } in
    forall (x in xs) (x in nodes) /\
    forall (i in nodes) (xs[i] != i) /\
    order[start] = 1 /\
    all_different(xs) /\
    all_different(order) /\
    forall (i in nodes) (order[i] != size -> order[xs[i]] = order[i] + 1) /\
    forall (i in nodes) (order[i] = size -> xs[i] = start);

% `order` has no value when `xs` is not a circuit, but a walk always exists. One that first returns to its start
% after as many steps as there are nodes has seen them all.
predicate fzn_circuit_reif(array [int] of var int: xs, var bool: b) =
  let {
    int: start = min(index_set(xs));
    int: size = length(xs);
    array [1..size] of var int: walk = mzn_walk(xs, start);
  } in b <-> (walk[size] = start /\ forall (step in 1..size - 1) (walk[step] != start));
