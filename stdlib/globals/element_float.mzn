include "element.mzn";

/** An older name for `element`. */
predicate element_float(var int: i, array [int] of var float: x, var float: y) = element(i, x, y);
