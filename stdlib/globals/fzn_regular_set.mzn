predicate fzn_regular_set(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F
) =
  let { array[1..length(xs)] of var 1..length(d): cell } in mzn_dfa_accepts(xs, d, q0, F, cell);

predicate fzn_regular_set_reif(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: b
) =
  b <-> mzn_dfa_run_accepts(xs, d, q0, F, mzn_dfa_run(xs, d, q0));
