% One variable picks the row, and an element constraint for each column keeps every domain consistent.
predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
  let {
    array[int] of int: rows = mzn_table_possible_rows(x, t);
    array[int] of int: open = [j | j in index_set(x) where not is_fixed(x[j])];
  } in
    if length(rows) = 0 then
      false
    elseif length(open) <= 1 \/ length(rows) = 1 then
      forall (j in open) (x[j] in {t[r, j] | r in rows})
    else
      let { var 1..length(rows): row } in forall (j in open) (x[j] = [t[r, j] | r in rows][row])
    endif;

predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: t, var bool: b) =
  let {
    array[int] of int: rows = mzn_table_possible_rows(x, t);
    array[int] of int: open = [j | j in index_set(x) where not is_fixed(x[j])];
  } in
    if length(open) = 1 then
      b <-> x[open[1]] in {t[r, open[1]] | r in rows}
    else
      b <-> exists (r in rows) (forall (j in open) (x[j] = t[r, j]))
    endif;

% The rows that the domains allow. They all agree with the fixed variables, which need no further constraint.
function array[int] of int: mzn_table_possible_rows(array[int] of var int: x, array[int, int] of int: t) =
  let {
    set of int: columns = index_set(x);
    array[int] of set of int: domains = array1d(columns, [dom(v) | v in x]);
  } in [r | r in index_set_1of2(t) where forall (j in columns) (t[r, j] in domains[j])];
