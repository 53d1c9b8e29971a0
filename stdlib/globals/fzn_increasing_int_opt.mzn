predicate fzn_increasing_int_opt(array [int] of var opt int: xs) =
  let { array [int] of var int: values = [x default 0 | x in xs] } in
  % Comparing every pair needs no bounds, and is no larger for a short array.
  if length(xs) <= 6 \/ exists (value in values) (not has_bounds(value)) then
    forall (i in index_set(xs), j in i + 1..max(index_set(xs))) (
      absent(xs[i]) \/ absent(xs[j]) \/ deopt(xs[i]) <= deopt(xs[j])
    )
  else
    let {
      int: below = lb_array(values) - 1;
      array [int] of var opt int: ys = array1d(xs);
      array [int] of var int: highest = mzn_maxima_before([y default below | y in ys], below);
    } in forall (i in 2..length(ys)) (absent(ys[i]) \/ highest[i] <= deopt(ys[i]))
  endif;
