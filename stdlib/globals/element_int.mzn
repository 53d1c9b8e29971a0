include "element.mzn";

/** An older name for `element`. */
predicate element_int(var int: i, array [int] of var int: x, var int: y) = element(i, x, y);
