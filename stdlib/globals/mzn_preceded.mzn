% Wherever `later` holds, `earlier` holds at a lower index. Both arrays start at 1.
predicate mzn_preceded(array [int] of var bool: earlier, array [int] of var bool: later) =
  if length(later) = 0 then true
  else
    let { array [int] of var bool: seen = [false] ++ mzn_seen_scan(earlier, 1, length(earlier), false) } in
    forall (i in index_set(later)) (later[i] -> seen[i])
  endif;

% A chain of defined variables, so it is right in any context. Halving keeps the recursion shallow.
function array [int] of var bool: mzn_seen_scan(array [int] of var bool: bs, int: first, int: last, var bool: carry) =
  if first = last then [carry \/ bs[first]]
  else
    let {
      int: middle = (first + last) div 2;
      array [int] of var bool: left = mzn_seen_scan(bs, first, middle, carry);
    } in left ++ mzn_seen_scan(bs, middle + 1, last, left[length(left)])
  endif;
