predicate fzn_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F) =
  let { array[1..length(x)] of var 1..length(d): cell } in mzn_dfa_accepts(x, d, q0, F, cell);

predicate fzn_regular_reif(
  array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: b
) =
  b <-> mzn_dfa_run_accepts(x, d, q0, F, mzn_dfa_run(x, d, q0));
