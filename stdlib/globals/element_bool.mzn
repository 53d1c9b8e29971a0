include "element.mzn";

/** An older name for `element`. */
predicate element_bool(var int: i, array [int] of var bool: x, var bool: y) = element(i, x, y);
