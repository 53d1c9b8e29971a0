/** Requires a nondeterministic automaton to accept the sequence `xs`. Reading the value `v` in state `q` may lead
    to any state in `d[q, v]`. Some run that starts in `q0` has to end in `F`. */
predicate regular_nfa(
  array[$$X] of var $$Val: xs,
  array[$$State, $$Val] of set of $$State: d,
  $$State: q0,
  set of $$State: F
) =
  let {
    set of int: states = index_set_1of2(d);
    set of int: symbols = index_set_2of2(d);
  } in
    mzn_check_nfa(states, symbols, d, q0, F) /\
    let { int: shift = 1 - min(states) } in
      regular_nfa(
        array1d(xs),
        card(states),
        symbols,
        array2d(1..card(states), symbols, [{q + shift | q in targets} | targets in d]),
        q0 + shift,
        {q + shift | q in F}
      );

/** Requires a nondeterministic automaton with the states `1..Q` to accept the sequence `xs` of values from `1..S`.
    Reading `v` in state `q` may lead to any state in `d[q, v]`. Some run that starts in `q0` has to end in `F`. */
predicate regular_nfa(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of set of int: d, int: q0, set of int: F
) =
  mzn_check_nfa(1..Q, 1..S, d, q0, F) /\ fzn_regular_nfa(xs, Q, S, d, q0, F);

/** Requires a nondeterministic automaton with the states `1..Q` to accept the sequence `xs` of values from the range
    `S`. Reading `v` in state `q` may lead to any state in `d[q, v]`. Some run that starts in `q0` has to end in `F`. */
predicate regular_nfa(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F
) =
  mzn_check_nfa(1..Q, S, d, q0, F) /\
  if min(S) = 1 then fzn_regular_nfa(xs, Q, max(S), d, q0, F) else fzn_regular_nfa(xs, Q, S, d, q0, F) endif;

test mzn_check_nfa(set of int: states, set of int: symbols, array[int, int] of set of int: d, int: q0, set of int: F) =
  mzn_check_automaton("regular_nfa", states, symbols, q0, F) /\
  mzn_check_transition_shape("regular_nfa", states, symbols, index_set_1of2(d), index_set_2of2(d)) /\
  assert(
    forall (targets in d) (targets subset states),
    "regular_nfa: every transition must lead to one of the states \(states)"
  );
