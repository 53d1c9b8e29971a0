predicate fzn_range(array [int] of var int: xs, var set of int: domain, var set of int: image) =
  forall (i in ub(domain)) (i in domain -> xs[i] in image) /\
  forall (value in ub(image)) (value in image -> exists (i in ub(domain)) (i in domain /\ xs[i] = value));
