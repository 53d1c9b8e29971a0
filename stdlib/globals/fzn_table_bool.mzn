% One variable picks the row, and each column is an element constraint.
predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
  let { set of int: rows = index_set_1of2(t) } in
    if card(rows) = 0 then
      false
    else
      let { var 1..card(rows): row } in forall (j in index_set(x)) (x[j] = [t[r, j] | r in rows][row])
    endif;

predicate fzn_table_bool_reif(array[int] of var bool: x, array[int, int] of bool: t, var bool: b) =
  b <-> exists (r in index_set_1of2(t)) (forall (j in index_set(x)) (if t[r, j] then x[j] else not x[j] endif));
