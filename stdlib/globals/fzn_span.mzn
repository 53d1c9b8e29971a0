predicate fzn_span(
  var opt int: span_start,
  var int: span_duration,
  array[int] of var opt int: start,
  array[int] of var int: duration
) =
  let {
    array[int] of int: tasks = [i | i in index_set(start) where mzn_may_occur(start[i])];
    array[int] of var bool: present = [occurs(start[i]) | i in tasks];
    array[int] of var int: begin = mzn_any_values([start[i] | i in tasks]);
    array[int] of var int: finish = [begin[k] + duration[tasks[k]] | k in index_set(tasks)];
    var int: span_begin = mzn_any_value(span_start);
  } in
    (occurs(span_start) <-> exists(present)) /\
    (absent(span_start) -> span_duration = 0) /\
    if length(tasks) = 0 then
      true
    else
      let {
        % An absent task is given a time that cannot win the comparison.
        var int: late = if ub_array(begin) < infinity then ub_array(begin) else max(begin) endif;
        var int: early = if lb_array(finish) > -infinity then lb_array(finish) else min(finish) endif;
        var int: first = min(k in index_set(tasks))(if present[k] then begin[k] else late endif);
        var int: last = max(k in index_set(tasks))(if present[k] then finish[k] else early endif);
      } in occurs(span_start) -> span_begin = first /\ span_begin + span_duration = last
    endif;
