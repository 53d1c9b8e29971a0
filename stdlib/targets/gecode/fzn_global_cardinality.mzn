predicate fzn_global_cardinality(
  array [int] of var int: xs, array [int] of int: cover, array [int] of var int: counts
) =
  if mzn_gecode_can_count(xs, cover) then
    forall (n in counts) (n in 0..length(xs)) /\ gecode_global_cardinality(xs, cover, counts)
  else
    standard_fzn_global_cardinality(xs, cover, counts)
  endif;

predicate gecode_global_cardinality(
  array [int] of var int: xs, array [int] of int: cover, array [int] of var int: counts
);

% Gecode makes a counter for each value that the cover leaves out.
test mzn_gecode_can_count(array [int] of var int: xs, array [int] of int: cover) =
  length(xs) > 0 /\ length(cover) > 0 /\ card(array2set(cover)) = length(cover) /\
  mzn_spans_at_most(xs ++ cover, 1000 + 10 * length(cover));
