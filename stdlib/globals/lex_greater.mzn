include "lex_less.mzn";

/**
  `xs` comes after `ys` in lexicographic order. The arrays are compared by position, whatever their index sets, and a
  proper prefix comes first.
*/
predicate lex_greater(array [$$E] of var $$T: xs, array [$$F] of var $$T: ys) = lex_less(ys, xs);

/**
  `xs` comes after `ys` in lexicographic order. The arrays are compared by position, whatever their index sets, and a
  proper prefix comes first.
*/
predicate lex_greater(array [$$E] of var bool: xs, array [$$F] of var bool: ys) = lex_less(ys, xs);

/**
  `xs` comes after `ys` in lexicographic order. The arrays are compared by position, whatever their index sets, and a
  proper prefix comes first.
*/
predicate lex_greater(array [$$E] of var float: xs, array [$$F] of var float: ys) = lex_less(ys, xs);

/**
  `xs` comes after `ys` in lexicographic order. The arrays are compared by position, whatever their index sets, and a
  proper prefix comes first.
*/
predicate lex_greater(array [$$E] of var set of $$T: xs, array [$$F] of var set of $$T: ys) = lex_less(ys, xs);
