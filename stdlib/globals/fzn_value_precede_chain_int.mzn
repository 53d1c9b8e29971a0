predicate fzn_value_precede_chain_int(array [int] of int: order, array [int] of var int: xs) =
  let { array [int] of int: values = array1d(order); int: n = length(order) } in
  if n <= 1 \/ length(xs) = 0 then true
  elseif forall (i in 2..n) (values[i] = values[i - 1] + 1)
    /\ forall (x in xs) (dom(x) subset -infinity..values[n]) then
    fzn_seq_precede_chain_int([x - values[1] + 1 | x in xs])
  elseif n > 2 /\ card(array2set(values)) = n /\ mzn_spans_at_most(xs, 20 * n) then
    % Replace each value by its position in the chain, and any other value by 0.
    let {
      set of int: span = lb_array(xs)..ub_array(xs);
      array [span] of int: position = array1d(span, [sum (i in 1..n where values[i] = v) (i) | v in span]);
    } in fzn_seq_precede_chain_int([position[x] | x in xs])
  else
    forall (i in 2..n) (fzn_value_precede_int(values[i - 1], values[i], xs))
  endif;

test mzn_spans_at_most(array [int] of var int: xs, int: width) =
  if forall (x in xs) (has_bounds(x)) then ub_array(xs) - lb_array(xs) < width else false endif;
