% Between `low` and `up` of the conditions hold. One inequality, where it is enough, needs no variable for the total.
predicate mzn_count_between(array [int] of var bool: conditions, int: low, int: up) =
  if low <= 0 then count(conditions) <= up
  elseif up >= length(conditions) then count(conditions) >= low
  elseif low = up then count(conditions) = low
  else count(conditions) in low..up
  endif;
