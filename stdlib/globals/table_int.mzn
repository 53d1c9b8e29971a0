include "table.mzn";

/** An older name for `table` over integers. */
predicate table_int(array[int] of var int: x, array[int, int] of int: t) = table(x, t);
