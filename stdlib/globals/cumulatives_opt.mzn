include "cumulatives.mzn";

/** `cumulatives` with an `upper_bound` for each machine, where a task whose start is absent does not run. */
predicate cumulatives(
  array[$$E] of var opt int: start,
  array[$$E] of var int: duration,
  array[$$E] of var int: resource,
  array[$$E] of var $$M: machine,
  array[$$M] of var int: upper_bound
) = cumulatives(start, duration, resource, machine, upper_bound, true);

/** `cumulatives` with a `lower_bound` for each machine, where a task whose start is absent does not run. */
predicate cumulatives(
  array[$$E] of var opt int: start,
  array[$$E] of var int: duration,
  array[$$E] of var int: resource,
  array[$$E] of var $$M: machine,
  array[$$M] of var int: lower_bound
) = cumulatives(start, duration, resource, machine, lower_bound, false);

/**
  The older form of `cumulatives` for optional tasks: `b` is an `upper_bound` if `upper` is true, and
  otherwise a `lower_bound`.
*/
predicate cumulatives(
  array[$$E] of var opt int: s,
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
    fzn_cumulatives_opt(array1d(s), array1d(d), array1d(r), array1d(enum2int(m)), array1d(b), upper, min(index_set(b)))
  endif;
