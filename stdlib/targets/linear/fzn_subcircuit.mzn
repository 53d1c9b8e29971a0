% An assignment in which the order rises along each arc, except into the first node of the tour.
predicate fzn_subcircuit(array [int] of var int: xs) =
  let {
    set of int: nodes = index_set(xs);
    int: n = card(nodes);
    constraint forall (x in xs) (x in nodes);
    set of int: on_tour = {i | i in nodes where not (i in dom(xs[i]))};
  } in
    forall (j in nodes) (count (x in xs) (x = j) = 1) /\
    if card(on_tour) > 0 then mzn_tour_through(xs, min(on_tour)) else mzn_tour_from_least_node(xs) endif;

% Every cycle of two or more nodes passes through `start`. These are the lifted rows of `fzn_circuit`.
predicate mzn_tour_through(array [int] of var int: xs, int: start) =
  let {
    set of int: others = index_set(xs) diff {start};
    int: n = length(xs);
    array [index_set(xs)] of var 1..max(1, n - 1): order;
  } in
    order[start] = 1 /\
    forall (i in others, j in dom(xs[i]) intersect others where i != j) (
      order[i] - order[j] + (n - 1) * bool2int(xs[i] = j) + (n - 3) * bool2int(xs[j] = i) <= n - 2
    );

% No node is known to be on the tour, so it starts at the least one that is. `has_started` rises to 1 there.
predicate mzn_tour_from_least_node(array [int] of var int: xs) =
  let {
    set of int: nodes = index_set(xs);
    int: n = card(nodes);
    array [nodes] of var 0..n - 1: order;
    array [min(nodes) - 1..max(nodes)] of var 0..1: has_started;
  } in
    has_started[min(nodes) - 1] = 0 /\
    forall (i in nodes) (
      has_started[i - 1] <= has_started[i] /\
      bool2int(xs[i] != i) <= has_started[i] /\
      order[i] <= (n - 1) * (bool2int(xs[i] != i) - has_started[i] + has_started[i - 1])
    ) /\
    forall (i in nodes, j in dom(xs[i]) intersect nodes where i != j) (
      order[i] + 1 - order[j] <= n * (bool2int(xs[i] != j) + has_started[j] - has_started[j - 1])
    );
