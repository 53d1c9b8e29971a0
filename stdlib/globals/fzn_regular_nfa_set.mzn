% The solver picks one run: each step is a row of the table of transitions.
predicate fzn_regular_nfa(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F
) =
  let {
    int: n = length(xs);
    array[int] of var int: x = array1d(xs);
    array[int] of int: entries = [entry | p in 1..Q, v in S, q in d[p, v], entry in [p, v, q]];
    array[int, int] of int: transitions = array2d(1..length(entries) div 3, 1..3, entries);
    array[0..n] of var 1..Q: state;
  } in
    state[0] = q0 /\ state[n] in F /\
    forall (i in 1..n) (fzn_table_int([state[i - 1], x[i], state[i]], transitions));

% A rejection is about every run, so this follows the set of all states that the first `i` values can lead to.
predicate fzn_regular_nfa_reif(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F,
  var bool: b
) =
  let {
    int: n = length(xs);
    array[int] of var int: x = array1d(xs);
    array[int] of set of int: successors = [{q | v in S, q in d[p, v]} | p in 1..Q];
    array[int] of set of int: predecessors = [{p | p in 1..Q where q in successors[p]} | q in 1..Q];
    array[0..n, 1..Q] of var bool: possible;
  } in
    forall (q in 1..Q) (possible[0, q] = (q = q0)) /\
    forall (i in 1..n, q in 1..Q) (
      possible[i, q] <-> exists (p in predecessors[q]) (possible[i - 1, p] /\ x[i] in {v | v in S where q in d[p, v]})
    ) /\
    (b <-> exists (q in F) (possible[n, q]));
