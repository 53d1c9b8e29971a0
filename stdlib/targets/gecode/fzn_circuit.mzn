% Gecode takes no negative offset.
predicate fzn_circuit(array [int] of var int: xs) =
  let { int: shift = max(0, -min(index_set(xs))) } in
  forall (x in xs) (x in index_set(xs)) /\ gecode_circuit(min(index_set(xs)) + shift, [x + shift | x in xs]);

predicate gecode_circuit(int: offset, array [int] of var int: xs);
