% Where 1, 2, ... `length(xs)` steps lead from the index `start`. The walk stays at a node whose successor is no index.
function array [int] of var int: mzn_walk(array [int] of var int: xs, var int: start) :: promise_total =
  let {
    set of int: nodes = index_set(xs);
    array [nodes] of var int: successor = array1d(nodes, [if xs[i] in nodes then xs[i] else i endif | i in nodes]);
    array [1..length(xs)] of var nodes: walk;
    constraint walk[1] = successor[start];
    constraint forall (step in 2..length(xs)) (walk[step] = successor[walk[step - 1]]);
  } in walk;
