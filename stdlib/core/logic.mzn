% Connectives over arrays. An absent element is left out.

% These global constraints are in scope without an include.
include "count.mzn";
include "lex_less.mzn";

predicate forall(array[$X] of var bool: x);
predicate exists(array[$X] of var bool: x);
predicate xorall(array[$X] of var bool: x);
predicate forall(array[$X] of var opt bool: x) = forall(b in x)(b default true);
predicate exists(array[$X] of var opt bool: x) = exists(b in x)(b default false);
predicate xorall(array[$X] of var opt bool: x) = xorall([b default false | b in x]);
predicate iffall(array[$X] of var opt bool: x) = not xorall(x);
predicate clause(array[$X] of var opt bool: x, array[$Y] of var opt bool: y) =
  exists(b in x)(b default false) \/ exists(b in y)(not (b default true));
predicate bool_not(var bool: b) = not b;

% The argument keeps its context.
predicate redundant_constraint(var bool: b);
predicate symmetry_breaking_constraint(var bool: b);
predicate implied_constraint(var bool: b);

% `y` is the `x` of the first condition that holds.
predicate if_then_else(array[int] of var bool: c, array[int] of any $T: x, any $T: y) =
  forall(i in index_set(c))(c[i] /\ forall(j in index_set(c) where j < i)(not c[j]) -> y = x[i]);
predicate if_then_else_partiality(array[int] of var bool: c, array[int] of var bool: def, var bool: b) =
  if_then_else(c, def, b);
