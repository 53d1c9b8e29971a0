/**
  Breaks variable symmetries. Each row of `permutations` lists the indices of `xs` in some order. For every two rows,
  `xs` is lexicographically no greater than its image under the symmetry that takes the one row to the other.
*/
predicate var_perm_sym(array [$$X] of var $$Y: xs, array [$$Z, $$X] of $$X: permutations) =
  assert(
    forall (r in index_set_1of2(permutations)) (
      index_set_2of2(permutations) = index_set(xs) /\ array2set(row(permutations, r)) = index_set(xs)
    ),
    "var_perm_sym: each row of permutations must have the index set of xs, and list every index of xs once",
    fzn_var_perm_sym(xs, permutations));
