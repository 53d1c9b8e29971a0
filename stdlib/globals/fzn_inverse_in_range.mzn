predicate fzn_inverse_in_range(array [int] of var int: xs, array [int] of var int: ys) =
  forall (i in index_set(xs)) (mzn_points_back(ys, xs[i], i)) /\
  forall (j in index_set(ys)) (mzn_points_back(xs, ys[j], j));

% If `target` is an index of `others`, the element there is `source`. Padding `others` with `source` makes that one
% element constraint, which pays unless the padding would dwarf the array.
predicate mzn_points_back(array [int] of var int: others, var int: target, int: source) =
  if has_bounds(target) /\ ub(target) - lb(target) <= 2 * length(others) then
    let { set of int: reach = lb(target)..ub(target) } in
      array1d(reach, [if k in index_set(others) then others[k] else source endif | k in reach])[target] = source
  else
    forall (k in index_set(others)) (target = k -> others[k] = source)
  endif;
