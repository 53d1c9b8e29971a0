include "disjunctive_strict.mzn";

/**
  No two tasks overlap. Task `i` runs from `start[i]` up to, but not including, `start[i] + duration[i]`.
  No duration is negative, and a task of duration 0 may be anywhere, even inside another.
*/
predicate disjunctive(array[$$T] of var int: start, array[$$T] of var int: duration) =
  assert(
    index_set(start) = index_set(duration),
    "disjunctive: start and duration must have the same index set",
    forall(d in duration)(d >= 0) /\
    let {
      any: tasks = [i | i in index_set(start) where ub(duration[i]) > 0];
    } in
      if length(tasks) < 2 then
        true
      elseif forall(i in tasks)(lb(duration[i]) > 0) then
        fzn_disjunctive_strict([start[i] | i in tasks], [duration[i] | i in tasks])
      else
        fzn_disjunctive([start[i] | i in tasks], [duration[i] | i in tasks])
      endif
  );
