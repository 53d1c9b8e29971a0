predicate fzn_alldifferent_except(array [int] of var int: xs, set of int: except) =
  % A count for each value prunes more than a test for each pair, but only suits small domains.
  if mzn_has_small_domains(xs) then
    forall (value in dom_array(xs) diff except) (count(xs, value) <= 1)
  else
    forall (i in index_set(xs), j in i + 1..max(index_set(xs))) (
      xs[i] in except \/ xs[j] in except \/ xs[i] != xs[j]
    )
  endif;
