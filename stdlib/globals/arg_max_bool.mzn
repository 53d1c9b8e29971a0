include "arg_max.mzn";

/** An older name for `maximum_arg`. */
predicate maximum_arg_bool(array [int] of var bool: x, var int: i) = maximum_arg(x, i);
