predicate fzn_var_sqr_sym(array [int, int] of var int: xs) =
  let { int: n = card(index_set_1of2(xs)) } in
  forall (transposed, flip_rows, flip_columns in 0..1 where transposed + flip_rows + flip_columns > 0) (
    mzn_lex_leader(array1d(xs), [
      let {
        int: r = if flip_rows = 1 then n + 1 - i else i endif;
        int: c = if flip_columns = 1 then n + 1 - j else j endif;
      } in if transposed = 1 then (c - 1) * n + r else (r - 1) * n + c endif
      | i, j in 1..n
    ])
  );
