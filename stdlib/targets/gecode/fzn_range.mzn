predicate fzn_range(array [int] of var int: xs, var set of int: domain, var set of int: image) =
  if mzn_gecode_can_pad(index_set(xs)) /\ forall (x in xs) (mzn_gecode_holds(dom(x))) then
    gecode_range(xs, min(index_set(xs)), domain, image)
  else
    standard_fzn_range(xs, domain, image)
  endif;

predicate gecode_range(array [int] of var int: xs, int: first, var set of int: domain, var set of int: image);
