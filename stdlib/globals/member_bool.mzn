include "member.mzn";

/** An older name for `member`. */
predicate member_bool(array [int] of var bool: x, var bool: y) = member(x, y);
