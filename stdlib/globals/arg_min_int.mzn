include "arg_min.mzn";

/** An older name for `minimum_arg`. */
predicate minimum_arg_int(array [int] of var int: x, var int: i) = minimum_arg(x, i);
