predicate fzn_roots(array [int] of var int: xs, var set of int: preimage, var set of int: image) =
  forall (i in ub(preimage)) (i in preimage -> xs[i] in image) /\
  forall (value in ub(image), i in index_set(xs)) (value in image /\ xs[i] = value -> i in preimage);
