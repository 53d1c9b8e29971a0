include "all_different.mzn";
include "disjunctive.mzn";

/**
  Tasks share a resource and never need more of it than `capacity` at once. Task `i` holds `resource[i]`
  units from `start[i]` up to, but not including, `start[i] + duration[i]`.

  Durations and resource needs must not be negative. Nor may `capacity`, unless there are no tasks.
*/
predicate cumulative(
  array[$$E] of var int: start,
  array[$$E] of var int: duration,
  array[$$E] of var int: resource,
  var int: capacity
) =
  mzn_check_cumulative(index_set(start), duration, resource, capacity) /\
  let {
    any: tasks = [i | i in index_set(start) where ub(duration[i]) > 0 /\ ub(resource[i]) > 0];
    array[int] of var int: s = [start[i] | i in tasks];
    array[int] of var int: d = [duration[i] | i in tasks];
    array[int] of var int: r = [resource[i] | i in tasks];
  } in
    if mzn_all_fit(r, capacity) then
      true
    elseif mzn_no_two_fit([max(0, lb(need)) | need in r], capacity) /\ forall(need in r)(lb(need) > 0) then
      forall(i in index_set(s))(d[i] > 0 -> r[i] <= capacity) /\ disjunctive(s, d)
    else
      fzn_cumulative(s, d, r, capacity)
    endif;

predicate mzn_check_cumulative(
  set of int: tasks,
  array[int] of var int: duration,
  array[int] of var int: resource,
  var int: capacity
) =
  assert(
    index_set(duration) = tasks /\ index_set(resource) = tasks,
    "cumulative: start, duration and resource must have the same index set",
    mzn_require_non_negative(duration, "cumulative: a duration must not be negative") /\
    mzn_require_non_negative(resource, "cumulative: a resource need must not be negative") /\
    (card(tasks) > 0 -> capacity >= 0)
  );

test mzn_all_fit(array[int] of var int: resource, var int: capacity) =
  if length(resource) = 0 then
    true
  elseif forall(need in resource)(has_bounds(need)) then
    sum(need in resource)(ub(need)) <= lb(capacity)
  else
    false
  endif;
