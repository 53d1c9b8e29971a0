include "arg_min.mzn";

/** An older name for `minimum_arg`. */
predicate minimum_arg_float(array [int] of var float: x, var int: i) = minimum_arg(x, i);
