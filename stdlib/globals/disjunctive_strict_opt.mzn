/**
  Of any two tasks that occur, one ends before the other starts. Task `i` starts at `start[i]`, unless that
  is absent, and lasts `duration[i]`. No duration is negative, and a task of duration 0 may touch another
  but not be inside it.
*/
predicate disjunctive_strict(array[$$T] of var opt int: start, array[$$T] of var int: duration) =
  assert(
    index_set(start) = index_set(duration),
    "disjunctive_strict: start and duration must have the same index set",
    forall(d in duration)(d >= 0) /\
    let {
      any: tasks = [i | i in index_set(start) where mzn_may_occur(start[i])];
      array[int] of var opt int: s = [start[i] | i in tasks];
      array[int] of var int: d = [duration[i] | i in tasks];
    } in
      if length(tasks) < 2 then
        true
      elseif forall(task in s)(mzn_must_occur(task)) then
        fzn_disjunctive_strict(mzn_any_values(s), d)
      else
        fzn_disjunctive_strict_opt(s, d)
      endif
  );
