/**
  No two objects overlap, in any number of dimensions. Object `o` has its origin at row `o` of `xs` and the
  shape `kind[o]`. A shape is a set of boxes, and `shape` lists them. Box `r` starts at row `r` of
  `rect_offset`, measured from the origin, and its lengths are row `r` of `rect_size`.
*/
predicate geost(
  array[$$R, $$K] of int: rect_size,
  array[$$R, $$K] of int: rect_offset,
  array[$$S] of set of $$R: shape,
  array[$$O, $$K] of var int: xs,
  array[$$O] of var $$S: kind
) = geost(card(index_set_2of2(rect_size)), rect_size, rect_offset, shape, xs, kind);

/** `geost` with the number of dimensions stated as `k`. */
predicate geost(
  int: k,
  array[$$R, $$K] of int: rect_size,
  array[$$R, $$K] of int: rect_offset,
  array[$$S] of set of $$R: shape,
  array[$$O, $$K] of var int: xs,
  array[$$O] of var $$S: kind
) =
  mzn_check_geost("geost", k, rect_size, rect_offset, enum2int(shape), xs, index_set(kind)) /\
  fzn_geost(k, index2int(rect_size), index2int(rect_offset), enum2int(shape), index2int(xs), enum2int(kind));

/** `geost`, with every object inside the box from the corner `lower_bound` to the corner `upper_bound`. */
predicate geost_bb(
  array[$$R, $$K] of int: rect_size,
  array[$$R, $$K] of int: rect_offset,
  array[$$S] of set of $$R: shape,
  array[$$O, $$K] of var int: xs,
  array[$$O] of var $$S: kind,
  array[$$K] of var int: lower_bound,
  array[$$K] of var int: upper_bound
) = geost_bb(card(index_set_2of2(rect_size)), rect_size, rect_offset, shape, xs, kind, lower_bound, upper_bound);

/** `geost_bb` with the number of dimensions stated as `k`. */
predicate geost_bb(
  int: k,
  array[$$R, $$K] of int: rect_size,
  array[$$R, $$K] of int: rect_offset,
  array[$$S] of set of $$R: shape,
  array[$$O, $$K] of var int: xs,
  array[$$O] of var $$S: kind,
  array[$$K] of var int: lower_bound,
  array[$$K] of var int: upper_bound
) =
  mzn_check_geost("geost_bb", k, rect_size, rect_offset, enum2int(shape), xs, index_set(kind)) /\
  mzn_check_corners("geost_bb", index_set_2of2(rect_size), lower_bound, upper_bound) /\
  fzn_geost_bb(
    k, index2int(rect_size), index2int(rect_offset), enum2int(shape), index2int(xs), enum2int(kind),
    index2int(lower_bound), index2int(upper_bound)
  );

/** `geost_bb`, where some object touches each face of the bounding box. */
predicate geost_smallest_bb(
  array[$$R, $$K] of int: rect_size,
  array[$$R, $$K] of int: rect_offset,
  array[$$S] of set of $$R: shape,
  array[$$O, $$K] of var int: xs,
  array[$$O] of var $$S: kind,
  array[$$K] of var int: lower_bound,
  array[$$K] of var int: upper_bound
) =
  geost_smallest_bb(card(index_set_2of2(rect_size)), rect_size, rect_offset, shape, xs, kind, lower_bound, upper_bound);

/** `geost_smallest_bb` with the number of dimensions stated as `k`. */
predicate geost_smallest_bb(
  int: k,
  array[$$R, $$K] of int: rect_size,
  array[$$R, $$K] of int: rect_offset,
  array[$$S] of set of $$R: shape,
  array[$$O, $$K] of var int: xs,
  array[$$O] of var $$S: kind,
  array[$$K] of var int: lower_bound,
  array[$$K] of var int: upper_bound
) =
  mzn_check_geost("geost_smallest_bb", k, rect_size, rect_offset, enum2int(shape), xs, index_set(kind)) /\
  mzn_check_corners("geost_smallest_bb", index_set_2of2(rect_size), lower_bound, upper_bound) /\
  fzn_geost_smallest_bb(
    k, index2int(rect_size), index2int(rect_offset), enum2int(shape), index2int(xs), enum2int(kind),
    index2int(lower_bound), index2int(upper_bound)
  );

/** The box with the corner `x1` and the lengths `w1` does not overlap the box with `x2` and `w2`. */
predicate geost_nonoverlap_k(
  array[$$K] of var int: x1,
  array[$$K] of int: w1,
  array[$$K] of var int: x2,
  array[$$K] of int: w2
) =
  mzn_check_two_boxes(x1, w1, x2, w2) /\ fzn_geost_nonoverlap_k(array1d(x1), array1d(w1), array1d(x2), array1d(w2));

/** Whether the box with the corner `x1` and the lengths `w1` keeps clear of the box with `x2` and `w2`. */
test geost_nonoverlap_k(array[$$K] of int: x1, array[$$K] of int: w1, array[$$K] of int: x2, array[$$K] of int: w2) =
  mzn_check_two_boxes(x1, w1, x2, w2) /\ exists(k in index_set(x1))(x1[k] + w1[k] <= x2[k] \/ x2[k] + w2[k] <= x1[k]);

test mzn_check_geost(
  string: caller,
  int: k,
  array[int, int] of int: rect_size,
  array[int, int] of int: rect_offset,
  array[int] of set of int: shape,
  array[int, int] of var int: xs,
  set of int: objects
) =
  assert(
    index_sets_agree(rect_size, rect_offset),
    "\(caller): rect_size and rect_offset must have the same index sets"
  ) /\
  assert(
    length(rect_size) = 0 \/ card(index_set_2of2(rect_size)) = k,
    "\(caller): rect_size must have one column for each of the \(k) dimensions"
  ) /\
  assert(index_set_1of2(xs) = objects, "\(caller): xs must have one row for each index of kind") /\
  assert(
    card(objects) = 0 \/ index_set_2of2(xs) = index_set_2of2(rect_size),
    "\(caller): xs and rect_size must have the same columns"
  ) /\
  assert(forall(boxes in shape)(card(boxes) > 0), "\(caller): a shape must not be empty") /\
  assert(
    forall(boxes in shape)(boxes subset index_set_1of2(rect_size)),
    "\(caller): a shape must be a set of rows of rect_size"
  );

test mzn_check_corners(string: caller, set of int: columns, array[int] of var int: low, array[int] of var int: high) =
  assert(
    index_set(low) = columns /\ index_set(high) = columns,
    "\(caller): lower_bound and upper_bound must be indexed like the columns of rect_size"
  );

test mzn_check_two_boxes(
  array[int] of var int: x1,
  array[int] of int: w1,
  array[int] of var int: x2,
  array[int] of int: w2
) =
  assert(
    index_set(w1) = index_set(x1) /\ index_set(x2) = index_set(x1) /\ index_set(w2) = index_set(x1),
    "geost_nonoverlap_k: x1, w1, x2 and w2 must have the same index set"
  );
