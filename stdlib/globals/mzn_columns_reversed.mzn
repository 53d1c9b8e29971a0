function array [int, int] of any $T: mzn_columns_reversed(array [int, int] of any $T: xs) =
  let {
    set of int: rows = index_set_1of2(xs);
    set of int: columns = index_set_2of2(xs);
  } in array2d(rows, columns, [xs[i, min(columns) + max(columns) - j] | i in rows, j in columns]);
