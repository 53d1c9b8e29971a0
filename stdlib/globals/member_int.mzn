include "member.mzn";

/** An older name for `member`. */
predicate member_int(array [int] of var int: x, var int: y) = member(x, y);
