include "seq_precede_chain.mzn";
include "value_precede.mzn";

/**
  `value_precede` holds in `xs` for each value in `order` and the next: the values first appear in that order, and
  none is skipped.
*/
predicate value_precede_chain(array [$$X] of $$E: order, array [$$Y] of var $$E: xs) =
  fzn_value_precede_chain_int(array1d(order), array1d(xs));

/** `value_precede` holds in `xs` for each value in `order` and the next. Absent elements equal no value. */
predicate value_precede_chain(array [$$X] of $$E: order, array [$$Y] of var opt $$E: xs) =
  fzn_value_precede_chain_int_opt(array1d(order), array1d(xs));

/** `value_precede` holds in `xs` for each value in `order` and the next. */
predicate value_precede_chain(array [$$X] of $$E: order, array [$$Y] of var set of $$E: xs) =
  fzn_value_precede_chain_set(array1d(order), array1d(xs));
