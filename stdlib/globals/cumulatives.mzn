/**
  Tasks run on machines, and whenever a machine `m` runs any task, the tasks on it use at most
  `upper_bound[m]` in total. Task `i` uses `resource[i]`, which may be negative, on `machine[i]` from
  `start[i]` up to, but not including, `start[i] + duration[i]`. Durations must not be negative.

  The call has to name its last argument: `cumulatives(s, d, r, m, upper_bound: b)`.
*/
predicate cumulatives(
  array[$$E] of var int: start,
  array[$$E] of var int: duration,
  array[$$E] of var int: resource,
  array[$$E] of var $$M: machine,
  array[$$M] of var int: upper_bound
) = cumulatives(start, duration, resource, machine, upper_bound, true);

/**
  Tasks run on machines, and whenever a machine `m` runs any task, the tasks on it use at least
  `lower_bound[m]` in total. Task `i` uses `resource[i]`, which may be negative, on `machine[i]` from
  `start[i]` up to, but not including, `start[i] + duration[i]`. Durations must not be negative.

  The call has to name its last argument: `cumulatives(s, d, r, m, lower_bound: b)`.
*/
predicate cumulatives(
  array[$$E] of var int: start,
  array[$$E] of var int: duration,
  array[$$E] of var int: resource,
  array[$$E] of var $$M: machine,
  array[$$M] of var int: lower_bound
) = cumulatives(start, duration, resource, machine, lower_bound, false);

/** The older form of `cumulatives`: `b` is an `upper_bound` if `upper` is true, and otherwise a `lower_bound`. */
predicate cumulatives(
  array[$$E] of var int: s,
  array[$$E] of var int: d,
  array[$$E] of var int: r,
  array[$$E] of var $$M: m,
  array[$$M] of var int: b,
  bool: upper
) =
  mzn_check_cumulatives(index_set(s), d, r, enum2int(m), index_set(b)) /\
  if length(s) = 0 \/ length(b) = 0 then
    true
  else
    fzn_cumulatives(array1d(s), array1d(d), array1d(r), array1d(enum2int(m)), array1d(b), upper, min(index_set(b)))
  endif;

predicate mzn_check_cumulatives(
  set of int: tasks,
  array[int] of var int: duration,
  array[int] of var int: resource,
  array[int] of var int: machine,
  set of int: machines
) =
  assert(
    index_set(duration) = tasks /\ index_set(resource) = tasks /\ index_set(machine) = tasks,
    "cumulatives: start, duration, resource and machine must have the same index set",
    mzn_require_non_negative(duration, "cumulatives: a duration must not be negative") /\
    forall(m in machine)(m in machines)
  );
