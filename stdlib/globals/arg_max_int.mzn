include "arg_max.mzn";

/** An older name for `maximum_arg`. */
predicate maximum_arg_int(array [int] of var int: x, var int: i) = maximum_arg(x, i);
