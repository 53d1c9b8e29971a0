include "member.mzn";

/** An older name for `member`. */
predicate set_member(var set of int: x, var int: y) = member(x, y);
