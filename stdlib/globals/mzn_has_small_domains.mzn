% Whether a literal for each variable and value costs about as little as one for each pair of variables.
test mzn_has_small_domains(array [int] of var int: xs) =
  if length(xs) > 0 /\ forall (x in xs) (has_bounds(x)) then card(dom_array(xs)) <= 2 * length(xs) + 20
  else false
  endif;
