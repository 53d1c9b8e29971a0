include "table.mzn";

/** An older name for `table` over Booleans. */
predicate table_bool(array[int] of var bool: x, array[int, int] of bool: t) = table(x, t);
