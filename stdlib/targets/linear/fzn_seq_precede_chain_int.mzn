% Each flag is at most the sum of the earlier flags of the value before it. That needs no big-M, as a running maximum
% would, but grows with the square of the length.
predicate fzn_seq_precede_chain_int(array [int] of var int: xs) =
  let { int: n = length(xs); array [int] of var int: x = array1d(xs) } in
    if n * n * min(n, ub_array([0] ++ x)) <= 100000 /\ forall (each in x) (has_bounds(each)) then
      forall (i in 1..n) (x[i] <= i) /\
      forall (i in 2..n, value in 2..min(i, ub(x[i]))) (
        bool2int(x[i] = value) <= count (j in 1..i - 1) (x[j] = value - 1)
      )
    else
      standard_fzn_seq_precede_chain_int(xs)
    endif;
