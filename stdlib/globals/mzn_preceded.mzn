% Wherever `later` holds, `earlier` holds at a lower index. Both arrays start at 1.
predicate mzn_preceded(array [int] of var bool: earlier, array [int] of var bool: later) =
  if length(later) = 0 then true
  else
    let { array [int] of var bool: seen = [false] ++ mzn_seen_scan(earlier, false) } in
    forall (i in index_set(later)) (later[i] -> seen[i])
  endif;

% A chain of defined variables, so it is right in any context. Halving keeps the recursion shallow.
function array [int] of var bool: mzn_seen_scan(array [int] of var bool: bs, var bool: carry) =
  if length(bs) = 1 then [carry \/ bs[1]]
  else
    let {
      int: middle = length(bs) div 2;
      array [int] of var bool: left = mzn_seen_scan(bs[1..middle], carry);
    } in left ++ mzn_seen_scan(array1d(bs[middle + 1..length(bs)]), left[middle])
  endif;
