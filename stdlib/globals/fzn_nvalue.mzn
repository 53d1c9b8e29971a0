predicate fzn_nvalue(var int: n, array [int] of var int: xs) =
  n >= min(1, length(xs)) /\ n <= length(xs)
  /\ if mzn_has_small_domains(xs) then
       n = count (value in dom_array(xs)) (exists (x in xs) (x = value))
     else
       n = count (i in index_set(xs)) (forall (j in min(index_set(xs))..i - 1) (xs[j] != xs[i]))
     endif;
