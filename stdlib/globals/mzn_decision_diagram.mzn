% Shared by the constraints on decision diagrams. Node 1 is the root, and node 0 is where every path ends.

test mzn_check_mdd(
  string: name, int: n, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) =
  assert(N >= 1 /\ index_set(level) = 1..N, "\(name): `level` must have the index set 1..N, with N at least 1") /\
  assert(
    index_set(from) = 1..E /\ index_set(label) = 1..E /\ index_set(to) = 1..E,
    "\(name): `from`, `label` and `to` must have the index set 1..\(E)"
  ) /\
  assert(level[1] = 1, "\(name): node 1 is the root and must be on level 1") /\
  forall (e in 1..E) (
    assert(
      from[e] in 1..N /\ to[e] in 0..N,
      "\(name): edge \(e) must lead from a node in 1..\(N) to a node in 0..\(N)"
    ) /\
    assert(
      level[from[e]] in 1..n /\ level[from[e]] + 1 = if to[e] = 0 then n + 1 else level[to[e]] endif,
      "\(name): edge \(e) must lead from one of the levels 1..\(n) to the next, where node 0 is on level \(n + 1)"
    )
  );

test mzn_check_mdd_deterministic(string: name, int: N, array[int] of int: from, array[int] of set of int: label) =
  let { array[int] of set of int: leaving = mzn_groups(from, 1..N) } in
    forall (node in 1..N where card(leaving[node]) > 1) (
      assert(
        sum (e in leaving[node]) (card(label[e])) = card(array_union([label[e] | e in leaving[node]])),
        "\(name): the edges that leave node \(node) must not share a value"
      )
    );

% Whether a row for each edge and value is affordable. Otherwise the labels are better kept as sets.
test mzn_mdd_has_narrow_labels(
  array[int] of var int: xs, array[int] of int: level, array[int] of int: from, array[int] of set of int: label
) =
  let { array[int] of set of int: domains = [dom(x) | x in xs] } in
    forall (x in xs) (has_bounds(x)) /\
    sum (e in index_set(from)) (card(label[e] intersect domains[level[from[e]]])) <= 64 * length(from);

% For the root only: `xs` labels a path, whose edge on level `i` costs `paid[i]`. Each level is one table.
predicate mzn_mdd_path(
  array[int] of var int: xs, int: N, array[int] of int: level, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, array[int] of var int: paid
) =
  let {
    int: n = length(xs);
    array[int] of var int: x = array1d(xs);
    array[int] of set of int: edges = mzn_groups([level[tail] | tail in from], 1..n);
    array[1..n + 1] of var 0..N: node;
  } in
    node[1] = 1 /\ node[n + 1] = 0 /\
    forall (i in 1..n) (
      let {
        set of int: values = dom(x[i]);
        array[int] of int: entries =
          [entry | e in edges[i], v in label[e] intersect values, entry in [from[e], v, to[e], cost[e]]];
      } in fzn_table_int([node[i], x[i], node[i + 1], paid[i]], array2d(1..length(entries) div 4, 1..4, entries))
    );

% For each edge, whether `xs` can be followed from the root to that edge and along it.
function array[int] of var bool: mzn_mdd_edges_followed(
  array[int] of var int: xs, int: N, array[int] of int: level, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) :: promise_total =
  let {
    array[int] of var int: x = array1d(xs);
    array[int] of set of int: entering = mzn_groups(to, 0..N);
    array[1..N] of var bool: reached;
    array[int] of var bool: followed = [reached[from[e]] /\ x[level[from[e]]] in label[e] | e in index_set(from)];
    constraint reached[1];
    constraint forall (node in 2..N) (reached[node] <-> exists (e in entering[node]) (followed[e]));
  } in followed;

predicate mzn_mdd_reaches_end(array[int] of int: to, array[int] of var bool: followed) =
  exists (e in index_set(to) where to[e] = 0) (followed[e]);
