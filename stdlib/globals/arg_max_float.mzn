include "arg_max.mzn";

/** An older name for `maximum_arg`. */
predicate maximum_arg_float(array [int] of var float: x, var int: i) = maximum_arg(x, i);
