% `xs` is lexicographically no greater than `[xs[i] | i in image]`. A position that stays put, or that is swapped with
% an earlier one, is equal whenever the comparison reaches it.
predicate mzn_lex_leader(array [int] of var int: xs, array [int] of int: image) =
  let { array [int] of int: moved = [i | i in index_set(xs) where image[i] > i \/ image[image[i]] != i] } in
  lex_lesseq([xs[i] | i in moved], [xs[image[i]] | i in moved]);
