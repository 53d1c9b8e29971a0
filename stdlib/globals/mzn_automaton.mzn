% Shared by the constraints on automata. A cell is a position in the transition table `d`, counted row by row.

test mzn_check_automaton(string: name, set of int: states, set of int: symbols, int: q0, set of int: F) =
  assert(card(states) > 0, "\(name): the automaton must have at least one state") /\
  assert(card(symbols) > 0, "\(name): the automaton must have at least one symbol") /\
  assert(q0 in states, "\(name): the start state \(q0) is not one of the states \(states)") /\
  assert(F subset states, "\(name): the accepting states \(F) are not all among the states \(states)");

test mzn_check_transition_shape(
  string: name, set of int: states, set of int: symbols, set of int: rows, set of int: columns
) =
  assert(
    rows = states /\ columns = symbols,
    "\(name): the transition table must have the index sets \(states) and \(symbols), not \(rows) and \(columns)"
  );

test mzn_check_dfa(string: name, int: Q, set of int: symbols, array[int, int] of int: d, int: q0, set of int: F) =
  mzn_check_automaton(name, 1..Q, symbols, q0, F) /\
  mzn_check_transition_shape(name, 1..Q, symbols, index_set_1of2(d), index_set_2of2(d)) /\
  assert(min(d) >= 0 /\ max(d) <= Q, "\(name): every transition must be 0 or lead to one of the states 1..\(Q)");

% For the root only: the automaton accepts `xs`, and reads its `i`th value in `cell[i]`.
predicate mzn_dfa_accepts(
  array[int] of var int: xs, array[int, int] of int: d, int: q0, set of int: F, array[int] of var int: cell
) =
  let {
    int: n = length(xs);
    set of int: symbols = index_set_2of2(d);
    array[int] of var int: x = array1d(xs);
    array[int] of int: target = array1d(d);
    array[0..n] of var index_set_1of2(d): state;
  } in
    state[0] = q0 /\ state[n] in F /\
    forall (i in 1..n) (
      x[i] in symbols /\
      % Bounds alone would say next to nothing about the state and the value.
      (cell[i] = card(symbols) * (state[i - 1] - 1) + x[i] - min(symbols) + 1) :: domain /\
      state[i] = target[cell[i]]
    );

% The cell in which each value of `xs` is read, for any `xs`: a value outside the alphabet is read as the nearest
% symbol, and a rejecting transition is followed by state 1.
function array[int] of var int: mzn_dfa_run(array[int] of var int: xs, array[int, int] of int: d, int: q0)
  :: promise_total =
  let {
    set of int: states = index_set_1of2(d);
    set of int: symbols = index_set_2of2(d);
    array[1..length(xs)] of var 1..length(d): cell;
    constraint mzn_dfa_accepts(
      [if dom(x) subset symbols then x else max(min(symbols), min(max(symbols), x)) endif | x in xs],
      array2d(states, symbols, [max(1, target) | target in d]),
      q0,
      states,
      cell
    );
  } in cell;

% Whether the cells from `mzn_dfa_run` are those of a real run, and it ends in `F`.
predicate mzn_dfa_run_accepts(
  array[int] of var int: xs, array[int, int] of int: d, int: q0, set of int: F, array[int] of var int: cell
) =
  let {
    int: n = length(xs);
    array[int] of int: target = array1d(d);
    set of int: live = {c | c in index_set(target) where target[c] != 0};
  } in
    if n = 0 then
      q0 in F
    else
      forall (x in xs) (x in index_set_2of2(d)) /\
      forall (i in 1..n - 1) (cell[i] in live) /\
      cell[n] in {c | c in live where target[c] in F}
    endif;
