predicate fzn_sort(array [int] of var int: xs, array [int] of var int: ys) =
  if forall (x in xs) (is_fixed(x)) then
    let { array [int] of int: sorted = sort([fix(x) | x in xs]); array [int] of var int: results = array1d(ys) } in
    forall (i in index_set(sorted)) (results[i] = sorted[i])
  else
    let { array [index_set(xs)] of var index_set(ys): place } in
    % A solver gets no bounds from the look-ups until the places are fixed.
    if forall (x in xs) (has_bounds(x)) then
      let { set of int: span = lb_array(xs)..ub_array(xs) } in forall (y in ys) (y in span)
    else
      true
    endif /\
    all_different(place) /\ increasing(ys) /\ forall (i in index_set(xs)) (ys[place[i]] = xs[i])
  endif;

% Here the place of each element is a function of `xs`: it follows the smaller elements and the earlier equal ones.
predicate fzn_sort_reif(array [int] of var int: xs, array [int] of var int: ys, var bool: b) =
  b <-> increasing(ys) /\ forall (i in index_set(xs)) (
    let {
      var int: ahead = count (j in index_set(xs) where j != i) (
        if j < i then xs[j] <= xs[i] else not (xs[i] <= xs[j]) endif
      )
    } in ys[min(index_set(ys)) + ahead] = xs[i]
  );
