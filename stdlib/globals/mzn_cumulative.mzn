% The time and task decompositions of a renewable resource (Schutt, Feydy, Stuckey and Wallace, 2009).
% All arrays are indexed from 1, no duration or demand is negative, and only `present` tasks count.

predicate mzn_cumulative(
  array[int] of var int: start,
  array[int] of var int: duration,
  array[int] of var int: demand,
  array[int] of var bool: present,
  var int: capacity
) =
  let {
    set of int: tasks = index_set(start);
    array[int] of var bool: active = [present[i] /\ duration[i] > 0 /\ demand[i] > 0 | i in tasks];
    array[int] of int: least = [max(1, lb(r)) | r in demand];
    bool: bounded = forall(i in tasks)(has_bounds(start[i]) /\ has_bounds(duration[i]) /\ has_bounds(demand[i]));
    set of int: times = if bounded then dom_array(start) else {} endif;
  } in
    capacity >= 0 /\
    forall(i in tasks)(present[i] /\ duration[i] > 0 -> demand[i] <= capacity) /\
    if card(tasks) < 2 then
      true
    elseif mzn_no_two_fit(least, capacity) /\ (not bounded \/ 2 * card(times) > card(tasks)) then
      mzn_one_at_a_time(start, duration, active)
    elseif bounded /\ mzn_timetable_pays(times, card(tasks)) then
      mzn_cumulative_by_time(start, duration, demand, present, capacity)
    else
      mzn_cumulative_by_task(start, duration, demand, present, capacity, active, least)
    endif;

test mzn_no_two_fit(array[int] of int: demand, var int: capacity) =
  if length(demand) < 2 then
    true
  else
    let { array[int] of int: ascending = sort(demand) } in ascending[1] + ascending[2] > ub(capacity)
  endif;

% The load only rises when a task starts, so no other time needs a check.
predicate mzn_cumulative_by_time(
  array[int] of var int: start,
  array[int] of var int: duration,
  array[int] of var int: demand,
  array[int] of var bool: present,
  var int: capacity
) =
  let {
    set of int: tasks = index_set(start);
    array[int] of var int: finish = [start[i] + duration[i] | i in tasks];
    array[int] of int: earliest = [lb(s) | s in start];
    array[int] of int: latest = [ub(start[i]) + ub(duration[i]) | i in tasks];
    array[int] of int: most = [ub(r) | r in demand];
  } in forall(time in dom_array(start))(
    let {
      array[int] of int: candidates = [i | i in tasks where earliest[i] <= time /\ time < latest[i]];
    } in
      if sum(i in candidates)(most[i]) <= lb(capacity) then
        true
      else
        sum(i in candidates)(
          demand[i] * bool2int(present[i] /\ mzn_running_at(time, start[i], duration[i], finish[i]))
        ) <= capacity
      endif
  );

% Two tasks that cannot share the resource are put in sequence, which is smaller and stronger than
% counting each in the load of the other.
predicate mzn_cumulative_by_task(
  array[int] of var int: start,
  array[int] of var int: duration,
  array[int] of var int: demand,
  array[int] of var bool: present,
  var int: capacity,
  array[int] of var bool: active,
  array[int] of int: least
) =
  let {
    set of int: tasks = index_set(start);
    int: room = if ub(capacity) < infinity then ub(capacity) else sum(least) endif;
  } in
    forall(i, j in tasks where i < j /\ least[i] + least[j] > room)(
      mzn_one_at_a_time([start[i], start[j]], [duration[i], duration[j]], [active[i], active[j]])
    ) /\
    forall(j in tasks)(
      demand[j] * bool2int(present[j] /\ duration[j] > 0) +
      sum(i in tasks where i != j /\ least[i] + least[j] <= room)(
        demand[i] * bool2int(present[i] /\ mzn_running_at_start(start, duration, i, j))
      ) <= capacity
    );

% Task `i` is running when task `j` starts. Both orders of a pair test the same difference.
predicate mzn_running_at_start(array[int] of var int: start, array[int] of var int: duration, int: i, int: j) =
  if not (is_fixed(duration[i]) /\ has_bounds(start[i]) /\ has_bounds(start[j])) then
    start[i] <= start[j] /\ start[j] < start[i] + duration[i]
  elseif i < j then
    start[j] - start[i] in 0..fix(duration[i]) - 1
  else
    start[i] - start[j] in 1 - fix(duration[i])..0
  endif;
