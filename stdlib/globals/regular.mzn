/** Requires a deterministic automaton to accept the sequence `xs`. Reading the value `v` in state `q` leads to
    state `d[q, v]`, or to rejection where that is absent. The automaton starts in `q0` and has to end in `F`. */
predicate regular(
  array[$$X] of var $$Val: xs,
  array[$$State, $$Val] of opt $$State: d,
  $$State: q0,
  set of $$State: F
) =
  let {
    set of int: states = index_set_1of2(d);
    set of int: symbols = index_set_2of2(d);
  } in
    mzn_check_automaton("regular", states, symbols, q0, F) /\
    assert(
      forall (target in array1d(d) where occurs(target)) (deopt(target) in states),
      "regular: every transition must be absent or lead to one of the states \(states)"
    ) /\
    let { int: shift = 1 - min(states) } in
      regular(
        array1d(xs),
        card(states),
        symbols,
        array2d(1..card(states), symbols, [if occurs(target) then deopt(target) + shift else 0 endif | target in d]),
        q0 + shift,
        {q + shift | q in F}
      );

/** Requires a deterministic automaton with the states `1..Q` to accept the sequence `xs` of values from `1..S`.
    Reading `v` in state `q` leads to state `d[q, v]`, where 0 rejects. It starts in `q0` and has to end in `F`. */
predicate regular(array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F) =
  mzn_check_dfa("regular", Q, 1..S, d, q0, F) /\ fzn_regular(xs, Q, S, d, q0, F);

/** Requires a deterministic automaton with the states `1..Q` to accept the sequence `xs` of values from the range
    `S`. Reading `v` in state `q` leads to state `d[q, v]`, where 0 rejects. It starts in `q0` and has to end in `F`. */
predicate regular(array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F) =
  mzn_check_dfa("regular", Q, S, d, q0, F) /\
  if min(S) = 1 then fzn_regular(xs, Q, max(S), d, q0, F) else fzn_regular_set(xs, Q, S, d, q0, F) endif;
