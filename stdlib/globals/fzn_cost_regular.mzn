predicate fzn_cost_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: cost, var int: total_cost
) =
  let { array[1..length(xs)] of var 1..length(d): cell } in
    mzn_dfa_accepts(xs, d, q0, F, cell) /\ total_cost = sum (c in cell) (array1d(cost)[c]);

predicate fzn_cost_regular_reif(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: cost, var int: total_cost, var bool: b
) =
  let { array[int] of var int: cell = mzn_dfa_run(xs, d, q0) } in
    b <-> (mzn_dfa_run_accepts(xs, d, q0, F, cell) /\ total_cost = sum (c in cell) (array1d(cost)[c]));
