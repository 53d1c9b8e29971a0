% One variable picks the row. A variable has to agree with it only where both have a value.
predicate fzn_table_int_opt(array[int] of var opt int: xs, array[int, int] of opt int: tuples) =
  let { set of int: rows = index_set_1of2(tuples) } in
    if card(rows) = 0 then
      false
    else
      let { var 1..card(rows): row } in
        forall (j in index_set(xs)) (
          let {
            array[int] of opt int: column = [tuples[r, j] | r in rows];
            set of int: wildcards = {r | r in index_set(column) where absent(column[r])};
            array[int] of int: values = [deopt(entry) | entry in column where occurs(entry)];
          } in
            if length(values) = 0 then
              true
            else
              absent(xs[j]) \/ row in wildcards \/
              deopt(xs[j]) = [if occurs(entry) then deopt(entry) else values[1] endif | entry in column][row]
            endif
        )
    endif;

predicate fzn_table_int_opt_reif(array[int] of var opt int: xs, array[int, int] of opt int: tuples, var bool: b) =
  b <-> exists (r in index_set_1of2(tuples)) (
    forall (j in index_set(xs) where occurs(tuples[r, j])) (absent(xs[j]) \/ deopt(xs[j]) = deopt(tuples[r, j]))
  );
