include "value_precede_chain.mzn";

/** An older name for `value_precede_chain`. */
predicate value_precede_chain_set(array [int] of $$E: c, array [int] of var set of $$E: x) = value_precede_chain(c, x);
