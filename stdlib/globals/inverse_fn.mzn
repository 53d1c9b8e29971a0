include "inverse.mzn";

/** The array that maps each value of `f` back to its index. Undefined if the values repeat or leave a gap. */
function array [$$E] of $$F: inverse(array [$$F] of $$E: f) =
  if length(f) = 0 then []
  else
    let {
      any: values = min(f)..max(f);
      constraint card(values) = length(f) /\ card({value | value in f}) = length(f);
    } in array1d(values, sort_by([i | i in index_set(f)], array1d(f)))
  endif;

/**
  The array that maps each value of `f` back to its index. Its index set runs from the least to the greatest value that
  an element of `f` can take, and it is undefined unless `f` takes each of those once.
*/
function array [$$E] of var $$F: inverse(array [$$F] of var $$E: f) =
  if length(f) = 0 then []
  else
    let {
      constraint forall (x in f) (assert(has_bounds(x), "inverse: \(mzn_name(x)) needs bounds"));
      any: values = lb_array(f)..ub_array(f);
    } in
      if mzn_in_root_context(true) then
        let { array [values] of var index_set(f): invf; constraint inverse(f, invf) } in invf
      else
        let { constraint card(values) = length(f) } in array1d(values, [arg_val(f, value) | value in values])
      endif
  endif;

/**
  The array that maps each value of `f` back to its index, and is absent at a value that `f` does not take. Its index
  set runs from the least to the greatest value that an element of `f` can take. Undefined if `f` takes a value twice.
*/
function array [$$E] of var opt $$F: inverse(array [$$F] of var opt $$E: f) =
  let {
    constraint forall (x in f) (assert(has_bounds(enum2int(x) default 0), "inverse: \(mzn_name(x)) needs bounds"));
    any: possible = dom_array_occurring(f);
  } in
    if card(possible) = 0 then []
    else
      let { any: values = min(possible)..max(possible) } in
        if mzn_in_root_context(true) then
          let { array [values] of var opt index_set(f): invf; constraint inverse(f, invf) } in invf
        else
          let { constraint all_different(f) } in array1d(values, [arg_val_weak(f, value) | value in values])
        endif
    endif;
