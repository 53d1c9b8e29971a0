predicate fzn_writes_seq(
  array [int] of var int: I,
  array [int] of var int: P,
  array [int] of var int: V,
  array [int] of var int: O
) =
  let { array [int] of var int: written = writes_seq(I, P, V) } in forall (j in index_set(I)) (O[j] = written[j]);
