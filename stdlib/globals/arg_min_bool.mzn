include "arg_min.mzn";

/** An older name for `minimum_arg`. */
predicate minimum_arg_bool(array [int] of var bool: x, var int: i) = minimum_arg(x, i);
