/** Requires a deterministic automaton with the states `1..Q` to accept the sequence `xs` of values from `1..S`, and
    `total_cost` to be the cost of its run. Reading `v` in state `q` costs `cost[q, v]` and leads to state `d[q, v]`,
    where 0 rejects. The automaton starts in `q0` and has to end in `F`. */
predicate cost_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: cost, var int: total_cost
) =
  mzn_check_dfa("cost_regular", Q, 1..S, d, q0, F) /\
  assert(index_sets_agree(d, cost), "cost_regular: the costs must have the index sets of the transition table") /\
  fzn_cost_regular(xs, Q, S, d, q0, F, cost, total_cost);
