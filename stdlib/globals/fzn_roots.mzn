predicate fzn_roots(array [int] of var int: xs, var set of int: preimage, var set of int: image) =
  forall (i in ub(preimage)) (i in preimage -> xs[i] in image) /\
  forall (value in ub(image)) (value in image -> forall (i in index_set(xs)) (xs[i] = value -> i in preimage));
