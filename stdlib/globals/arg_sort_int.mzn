include "arg_sort.mzn";

/** An older name for `arg_sort`. */
predicate arg_sort_int(array [int] of var int: x, array [int] of var int: p) = arg_sort(x, p);
