predicate fzn_geost_smallest_bb(
  int: k,
  array[int, int] of int: rect_size,
  array[int, int] of int: rect_offset,
  array[int] of set of int: shape,
  array[int, int] of var int: xs,
  array[int] of var int: kind,
  array[int] of var int: lower_bound,
  array[int] of var int: upper_bound
) =
  fzn_geost(k, rect_size, rect_offset, shape, xs, kind) /\
  forall(d in index_set(lower_bound))(
    let {
      array[int] of int: starts = mzn_shape_starts(rect_offset, shape, d);
      array[int] of int: ends = mzn_shape_ends(rect_size, rect_offset, shape, d);
    } in
      if length(kind) = 0 then
        false
      else
        lower_bound[d] = min(o in index_set(kind))(xs[o, d] + starts[kind[o]]) /\
        upper_bound[d] = max(o in index_set(kind))(xs[o, d] + ends[kind[o]])
      endif
  );
