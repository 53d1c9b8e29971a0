% The decomposition of `cumulatives`, one machine at a time. The arrays of tasks are indexed from 1.

predicate mzn_cumulatives(
  array[int] of var int: start,
  array[int] of var int: duration,
  array[int] of var int: resource,
  array[int] of var int: machine,
  array[int] of var bool: present,
  array[int] of var int: bound,
  bool: is_upper_bound
) =
  forall(m in index_set(bound))(
    let {
      array[int] of int: tasks = [i | i in index_set(start) where m in dom(machine[i]) /\ ub(duration[i]) > 0];
      array[int] of var int: s = [start[i] | i in tasks];
      array[int] of var int: d = [duration[i] | i in tasks];
      array[int] of var int: r = [resource[i] | i in tasks];
      array[int] of var bool: assigned = [present[i] /\ machine[i] = m | i in tasks];
    } in
      if length(tasks) = 0 then
        true
      elseif is_upper_bound /\ lb(bound[m]) >= 0 /\ lb_array(r) >= 0 then
        mzn_cumulative(s, d, r, assigned, bound[m])
      else
        mzn_bound_while_busy(s, d, r, assigned, bound[m], if is_upper_bound then 1 else -1 endif)
      endif
  );

% `sign * load <= sign * bound` whenever a task runs. The end of a task can break that as well as a start.
predicate mzn_bound_while_busy(
  array[int] of var int: start,
  array[int] of var int: duration,
  array[int] of var int: resource,
  array[int] of var bool: assigned,
  var int: bound,
  int: sign
) =
  let {
    set of int: tasks = index_set(start);
    array[int] of var int: finish = [start[i] + duration[i] | i in tasks];
    array[int] of var int: events = start ++ finish;
    bool: by_time =
      if forall(e in events)(has_bounds(e)) then mzn_timetable_pays(dom_array(events), length(events)) else false endif;
  } in forall(time in if by_time then [t | t in dom_array(events)] else events endif)(
    let {
      array[int] of var bool: running = [
        assigned[i] /\
        if is_fixed(time) then
          mzn_running_at(fix(time), start[i], duration[i], finish[i])
        else
          start[i] <= time /\ time < finish[i]
        endif
      | i in tasks];
    } in exists(running) -> sign * sum(i in tasks)(resource[i] * bool2int(running[i])) <= sign * bound
  );
