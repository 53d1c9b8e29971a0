% Chuffed does not check a tour that is fixed before it reads the call; passes/legalise/copy_arguments.py sees to that.
predicate fzn_circuit(array [int] of var int: xs) =
  forall (i in index_set(xs)) (xs[i] in index_set(xs) /\ xs[i] != i) /\ chuffed_circuit(xs, min(index_set(xs)));

predicate chuffed_circuit(array [int] of var int: xs, int: first);
