include "value_precede.mzn";

/** An older name for `value_precede`. */
predicate value_precede_int($$E: s, $$E: t, array [int] of var $$E: x) = value_precede(s, t, x);
