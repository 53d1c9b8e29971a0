/**
  Optional tasks share a resource and never need more of it than `capacity` at once. Task `i` holds
  `resource[i]` units from `start[i]` up to, but not including, `start[i] + duration[i]`. A task whose
  start is absent holds nothing.

  Durations and resource needs must not be negative. Nor may `capacity`, unless there are no tasks.
*/
predicate cumulative(
  array[$$E] of var opt int: start,
  array[$$E] of var int: duration,
  array[$$E] of var int: resource,
  var int: capacity
) =
  mzn_check_cumulative(index_set(start), duration, resource, capacity) /\
  let {
    any: tasks = [
      i | i in index_set(start) where mzn_may_occur(start[i]) /\ ub(duration[i]) > 0 /\ ub(resource[i]) > 0
    ];
    array[int] of var opt int: s = [start[i] | i in tasks];
    array[int] of var int: d = [duration[i] | i in tasks];
    array[int] of var int: r = [resource[i] | i in tasks];
  } in
    if mzn_all_fit(r, capacity) then
      true
    elseif forall(task in s)(mzn_must_occur(task)) then
      cumulative(mzn_any_values(s), d, r, capacity)
    else
      fzn_cumulative_opt(s, d, r, capacity)
    endif;
