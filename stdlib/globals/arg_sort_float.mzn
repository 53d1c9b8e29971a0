include "arg_sort.mzn";

/** An older name for `arg_sort`. */
predicate arg_sort_float(array [int] of var float: x, array [int] of var int: p) = arg_sort(x, p);
