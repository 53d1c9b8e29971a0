/**
  `O` is `I` with each element at `P[k]` replaced by `V[k]`, all at once. False if a position is not an index of `I`,
  or is given two different values.
*/
predicate writes(
  array [$$X] of var $$T: I,
  array [$$Y] of var $$X: P,
  array [$$Y] of var $$T: V,
  array [$$X] of var $$T: O
) =
  assert(index_set(I) = index_set(O), "writes: I and O must have the same index set") /\
  assert(index_set(P) = index_set(V), "writes: P and V must have the same index set", fzn_writes(I, P, V, O));

/**
  `I` with each element at `P[k]` replaced by `V[k]`, all at once. Undefined if a position is not an index of `I`, or is
  given two different values.
*/
function array [$$X] of var $$T: writes(
  array [$$X] of var $$T: I,
  array [$$Y] of var $$X: P,
  array [$$Y] of var $$T: V
) =
  let {
    constraint assert(index_set(P) = index_set(V), "writes: P and V must have the same index set");
    any: O = writes_seq(I, P, V);
    constraint forall (k in index_set(P)) (O[P[k]] = V[k]);
  } in O;
