include "lex_lesseq.mzn";

/**
  `xs` comes before `ys` in lexicographic order. The arrays are compared by position, whatever their index sets, and a
  proper prefix comes first.
*/
predicate lex_less(array [$$E] of var $$T: xs, array [$$F] of var $$T: ys) =
  fzn_lex_less_int(array1d(xs), array1d(ys));

/**
  `xs` comes before `ys` in lexicographic order. The arrays are compared by position, whatever their index sets, and a
  proper prefix comes first.
*/
predicate lex_less(array [$$E] of var bool: xs, array [$$F] of var bool: ys) =
  fzn_lex_less_bool(array1d(xs), array1d(ys));

/**
  `xs` comes before `ys` in lexicographic order. The arrays are compared by position, whatever their index sets, and a
  proper prefix comes first.
*/
predicate lex_less(array [$$E] of var float: xs, array [$$F] of var float: ys) =
  fzn_lex_less_float(array1d(xs), array1d(ys));

/**
  `xs` comes before `ys` in lexicographic order. The arrays are compared by position, whatever their index sets, and a
  proper prefix comes first.
*/
predicate lex_less(array [$$E] of var set of $$T: xs, array [$$F] of var set of $$T: ys) =
  fzn_lex_less_set(array1d(xs), array1d(ys));

/**
  `xs` comes before `ys` in lexicographic order. The arrays are compared by position, whatever their index sets, and a
  proper prefix comes first.
*/
test lex_less(array [int] of $T: x, array [int] of $T: y) =
  let {
    array [int] of $T: xs = array1d(x);
    array [int] of $T: ys = array1d(y);
    array [int] of int: differences = [i | i in 1..min(length(x), length(y)) where xs[i] != ys[i]];
  } in if length(differences) = 0 then length(x) < length(y) else xs[differences[1]] < ys[differences[1]] endif;

/** Another spelling of `lex_less`. */
predicate lex_lt(array [$$E] of var $$T: xs, array [$$F] of var $$T: ys) = lex_less(xs, ys);

/** Another spelling of `lex_less`. */
predicate lex_lt(array [$$E] of var bool: xs, array [$$F] of var bool: ys) = lex_less(xs, ys);

/** Another spelling of `lex_less`. */
predicate lex_lt(array [$$E] of var float: xs, array [$$F] of var float: ys) = lex_less(xs, ys);

/** Another spelling of `lex_less`. */
predicate lex_lt(array [$$E] of var set of $$T: xs, array [$$F] of var set of $$T: ys) = lex_less(xs, ys);
