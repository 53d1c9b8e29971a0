/** Some element of `x` equals `y`. */
predicate member(array [$X] of var bool: x, var bool: y) = fzn_member_bool(array1d(x), y);

/** Some element of `x` equals `y`. */
predicate member(array [$X] of var $$E: x, var $$E: y) = fzn_member_int(array1d(x), y);

/** Some element of `x` equals `y`. */
predicate member(array [$X] of var float: x, var float: y) = fzn_member_float(array1d(x), y);

/** Some element of `x` equals `y`. */
predicate member(array [$X] of var set of $$E: x, var set of $$E: y) = fzn_member_set(array1d(x), y);

/** The set `x` contains `y`. */
predicate member(var set of $$E: x, var $$E: y) = fzn_set_member(x, y);
