% The integers that Gecode pads with take the value 0, so that cannot be the index of a set.
predicate fzn_int_set_channel(array [int] of var int: ints, array [int] of var set of int: sets) =
  if mzn_gecode_can_pad(index_set(ints)) /\ mzn_gecode_can_pad(index_set(sets)) /\ not (0 in index_set(sets)) then
    forall (j in ints) (j in index_set(sets)) /\
    forall (s in sets) (s subset index_set(ints)) /\
    gecode_int_set_channel(ints, min(index_set(ints)), sets, min(index_set(sets)))
  else
    standard_fzn_int_set_channel(ints, sets)
  endif;

predicate gecode_int_set_channel(
  array [int] of var int: ints, int: first_int, array [int] of var set of int: sets, int: first_set
);

% Gecode fills an array up from index 0.
test mzn_gecode_can_pad(set of int: indices) = if indices = {} then false else min(indices) in 0..100 endif;
