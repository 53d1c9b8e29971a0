include "element.mzn";

/** An older name for `element`. */
predicate element_set(var int: i, array [int] of var set of int: x, var set of int: y) = element(i, x, y);
