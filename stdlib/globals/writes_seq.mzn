/**
  `O` is `I` with each element at `P[k]` replaced by `V[k]`, in order, so the last write to a position counts. A
  position that is not an index of `I` is skipped.
*/
predicate writes_seq(
  array [$$X] of var $$T: I,
  array [$$Y] of var $$X: P,
  array [$$Y] of var $$T: V,
  array [$$X] of var $$T: O
) =
  assert(index_set(I) = index_set(O), "writes_seq: I and O must have the same index set") /\
  assert(index_set(P) = index_set(V), "writes_seq: P and V must have the same index set", fzn_writes_seq(I, P, V, O));

/**
  `I` with each element at `P[k]` replaced by `V[k]`, in order, so the last write to a position counts. A position that
  is not an index of `I` is skipped.
*/
function array [$$X] of var $$T: writes_seq(
  array [$$X] of var $$T: I,
  array [$$Y] of var $$X: P,
  array [$$Y] of var $$T: V
) =
  assert(
    index_set(P) = index_set(V),
    "writes_seq: P and V must have the same index set",
    array1d(index_set(I), [([I[j]] ++ V)[1 + mzn_last_write(array1d(P), j)] | j in index_set(I)])
  );

% The number of the last write to `position`, or 0 if there is none.
function var int: mzn_last_write(array [int] of var int: positions, int: position) =
  max([0] ++ [k * bool2int(positions[k] = position) | k in index_set(positions)]);
