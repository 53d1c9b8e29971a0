include "member.mzn";

/** An older name for `member`. */
predicate member_set(array [int] of var set of int: x, var set of int: y) = member(x, y);
