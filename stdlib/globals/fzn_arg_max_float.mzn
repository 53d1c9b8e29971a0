% `leader[i]` is the first index of the largest element up to `i`. Only `arg_max` calls this, at the root.
predicate fzn_maximum_arg_float(array [int] of var float: xs, var int: idx) =
  let {
    int: first = min(index_set(xs));
    int: last = max(index_set(xs));
    array [first..last] of var float: best = mzn_running_maxima(xs);
    array [first..last] of var first..last: leader;
  } in
    leader[first] = first /\
    idx = leader[last] /\
    forall (i in first + 1..last) (leader[i] = if best[i - 1] >= xs[i] then leader[i - 1] else i endif);
