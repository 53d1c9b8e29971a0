predicate fzn_subcircuit(array [int] of var int: xs) =
  forall (x in xs) (x in index_set(xs)) /\ chuffed_subcircuit(xs, min(index_set(xs)));

predicate chuffed_subcircuit(array [int] of var int: xs, int: first);
