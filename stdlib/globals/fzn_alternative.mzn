% Looking the chosen task up bounds the start and the duration before the choice is made.
predicate fzn_alternative(
  var opt int: span_start,
  var int: span_duration,
  array[int] of var opt int: start,
  array[int] of var int: duration
) =
  let {
    int: n = length(start);
    % Choice `n + 1` stands for no task at all.
    array[int] of var bool: taken = [occurs(s) | s in start] ++ [absent(span_start)];
    var 1..n + 1: choice = sum(k in 1..n + 1)(k * bool2int(taken[k]));
  } in
    forall(k in 1..n + 1)(taken[k] <-> choice = k) /\
    (occurs(span_start) -> mzn_any_value(span_start) = (mzn_any_values(start) ++ [0])[choice]) /\
    span_duration = (array1d(duration) ++ [0])[choice];
