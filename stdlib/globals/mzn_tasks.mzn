% What the scheduling and packing constraints share: optional tasks, and intervals that must not meet.

test mzn_may_occur(var opt int: start) = ub(bool2int(occurs(start))) > 0;

test mzn_must_occur(var opt int: start) = lb(bool2int(occurs(start))) > 0;

% The value of an optional variable, or an arbitrary one if it is absent.
function var int: mzn_any_value(var opt int: x) = if mzn_may_occur(x) then deopt(x) else 0 endif;

function array[int] of var int: mzn_any_values(array[int] of var opt int: xs) = [mzn_any_value(x) | x in xs];

% Only an amount that is certainly negative is an error. The bounds of the others may just be loose.
predicate mzn_require_non_negative(array[int] of var int: amounts, string: message) =
  forall(amount in amounts)(assert(ub(amount) >= 0, message, amount >= 0));

% One interval ends before the other starts.
predicate mzn_apart(var int: start1, var int: length1, var int: start2, var int: length2) =
  if lb(length1) = 1 /\ ub(length1) = 1 /\ lb(length2) = 1 /\ ub(length2) = 1 then
    start1 != start2
  else
    start1 + length1 <= start2 \/ start2 + length2 <= start1
  endif;

% The meaning of `mzn_apart`, for use outside a disjunction. Intervals that are not both empty cannot
% be in both orders, so the two comparisons can share one Boolean and need no clause.
predicate mzn_in_sequence(var int: start1, var int: length1, var int: start2, var int: length2) =
  if lb(length1) > 0 /\ lb(length2) > 0 /\ (ub(length1) > 1 \/ ub(length2) > 1) then
    start1 + length1 <= start2 <-> start2 + length2 > start1
  else
    mzn_apart(start1, length1, start2, length2)
  endif;

% Any two tasks that are both `active` are in sequence.
predicate mzn_one_at_a_time(
  array[int] of var int: start,
  array[int] of var int: duration,
  array[int] of var bool: active
) =
  let {
    array[int] of bool: certain = array1d(index_set(start), [lb(bool2int(a)) > 0 | a in active]);
  } in forall(i, j in index_set(start) where i < j)(
    if certain[i] /\ certain[j] then
      mzn_in_sequence(start[i], duration[i], start[j], duration[j])
    else
      not active[i] \/ not active[j] \/ mzn_apart(start[i], duration[i], start[j], duration[j])
    endif
  );

% A task is running at `time`. If it can have only one positive duration, that is a membership test,
% not two comparisons.
predicate mzn_running_at(int: time, var int: start, var int: duration, var int: finish) =
  if is_fixed(duration) then
    start in time - fix(duration) + 1..time
  elseif if has_bounds(duration) then dom(duration) = {0, ub(duration)} else false endif then
    duration > 0 /\ start in time - ub(duration) + 1..time
  else
    start <= time /\ finish > time
  endif;

% Whether to check a resource at each of `times`, or only where tasks start. The first propagates
% like a timetable and is worth some growth; the second does not grow with the horizon.
test mzn_timetable_pays(set of int: times, int: tasks) =
  card(times) <= tasks \/ (card(times) <= min(12 * (tasks - 1), 4000) /\ card(times) * tasks <= 400000);
