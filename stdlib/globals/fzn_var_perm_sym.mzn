predicate fzn_var_perm_sym(array [int] of var int: xs, array [int, int] of int: permutations) =
  forall (source in index_set_1of2(permutations)) (
    let { array [int] of int: column_of = arg_sort(row(permutations, source)) } in
    forall (target in index_set_1of2(permutations) where target != source) (
      mzn_lex_leader(xs, array1d(index_set(xs), [permutations[target, j] | j in column_of]))
    )
  );
