/**
  Of any two tasks, one ends before the other starts. Task `i` starts at `start[i]` and lasts `duration[i]`.
  No duration is negative, and a task of duration 0 may touch another but not be inside it.
*/
predicate disjunctive_strict(array[$$T] of var int: start, array[$$T] of var int: duration) =
  assert(
    index_set(start) = index_set(duration),
    "disjunctive_strict: start and duration must have the same index set",
    forall(d in duration)(d >= 0) /\
    if length(start) < 2 then true else fzn_disjunctive_strict(array1d(start), array1d(duration)) endif
  );
