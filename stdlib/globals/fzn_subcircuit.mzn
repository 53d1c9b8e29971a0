% `order` numbers the tour from `first_in`, its least node, to `last_in`, and then the nodes that are left out.
predicate fzn_subcircuit(array [int] of var int: xs) =
  let {
    set of int: nodes = index_set(xs);
    int: beyond = max(nodes) + 1;
    constraint forall (x in xs) (x in nodes);
    array [nodes] of var 1..card(nodes): order;
    array [nodes] of var bool: is_in = array1d(nodes, [xs[i] != i | i in nodes]);
    var min(nodes)..beyond: first_in = min (i in nodes) (beyond + bool2int(is_in[i]) * (i - beyond));
    var nodes: last_in;
    var bool: is_empty = first_in = beyond;
  } in
    all_different(xs) /\
    all_different(order) /\
    (is_empty -> forall (i in nodes) (not is_in[i])) /\
    (not is_empty ->
      order[first_in] = 1 /\
      last_in > first_in /\
      xs[last_in] = first_in /\
      is_in[last_in] /\
      is_in[first_in] /\
      forall (i in nodes) (is_in[i] /\ xs[i] != first_in -> order[xs[i]] = order[i] + 1) /\
      forall (i in nodes) (is_in[i] \/ order[last_in] < order[i]));

% A walk from any node of the tour first returns after as many steps as there are nodes that are not left out.
predicate fzn_subcircuit_reif(array [int] of var int: xs, var bool: b) =
  let {
    set of int: nodes = index_set(xs);
    array [nodes] of var bool: is_in = array1d(nodes, [xs[i] != i | i in nodes]);
    var int: tour_length = sum (i in nodes) (bool2int(is_in[i]));
    var int: start = arg_max(is_in);
    array [1..card(nodes)] of var int: walk = mzn_walk(xs, start);
  } in
    b <-> (
      tour_length != 1 /\
      forall (step in index_set(walk)) (step <= tour_length -> (walk[step] = start <-> step = tour_length))
    );
