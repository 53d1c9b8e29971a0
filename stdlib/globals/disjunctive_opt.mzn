include "disjunctive_strict_opt.mzn";

/**
  No two tasks that occur overlap. Task `i` runs from `start[i]` up to, but not including,
  `start[i] + duration[i]`, unless its start is absent. No duration is negative, and a task of
  duration 0 may be anywhere, even inside another.
*/
predicate disjunctive(array[$$T] of var opt int: start, array[$$T] of var int: duration) =
  assert(
    index_set(start) = index_set(duration),
    "disjunctive: start and duration must have the same index set",
    forall(d in duration)(d >= 0) /\
    let {
      any: tasks = [i | i in index_set(start) where mzn_may_occur(start[i]) /\ ub(duration[i]) > 0];
      array[int] of var opt int: s = [start[i] | i in tasks];
      array[int] of var int: d = [duration[i] | i in tasks];
    } in
      if length(tasks) < 2 then
        true
      elseif forall(task in s)(mzn_must_occur(task)) then
        disjunctive(mzn_any_values(s), d)
      elseif forall(i in index_set(d))(lb(d[i]) > 0) then
        fzn_disjunctive_strict_opt(s, d)
      else
        fzn_disjunctive_opt(s, d)
      endif
  );
