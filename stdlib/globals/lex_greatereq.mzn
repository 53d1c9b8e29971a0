include "lex_lesseq.mzn";

/**
  `xs` comes after `ys` in lexicographic order, or equals it. The arrays are compared by position, whatever their
  index sets, and a proper prefix comes first.
*/
predicate lex_greatereq(array [$$E] of var $$T: xs, array [$$F] of var $$T: ys) = lex_lesseq(ys, xs);

/**
  `xs` comes after `ys` in lexicographic order, or equals it. The arrays are compared by position, whatever their
  index sets, and a proper prefix comes first.
*/
predicate lex_greatereq(array [$$E] of var bool: xs, array [$$F] of var bool: ys) = lex_lesseq(ys, xs);

/**
  `xs` comes after `ys` in lexicographic order, or equals it. The arrays are compared by position, whatever their
  index sets, and a proper prefix comes first.
*/
predicate lex_greatereq(array [$$E] of var float: xs, array [$$F] of var float: ys) = lex_lesseq(ys, xs);

/**
  `xs` comes after `ys` in lexicographic order, or equals it. The arrays are compared by position, whatever their
  index sets, and a proper prefix comes first.
*/
predicate lex_greatereq(array [$$E] of var set of $$T: xs, array [$$F] of var set of $$T: ys) = lex_lesseq(ys, xs);
