% One clause for each pair of boxes, however many shapes contain them.
predicate fzn_geost(
  int: k,
  array[int, int] of int: rect_size,
  array[int, int] of int: rect_offset,
  array[int] of set of int: shape,
  array[int, int] of var int: xs,
  array[int] of var int: kind
) =
  forall(s in kind)(s in index_set(shape)) /\
  let {
    set of int: objects = index_set(kind);
    set of int: boxes = index_set_1of2(rect_size);
    array[int] of set of int: shapes_with =
      array1d(boxes, [{s | s in index_set(shape) where r in shape[s]} | r in boxes]);
    array[int] of set of int: possible =
      array1d(objects, [{r | s in index_set(shape) where s in dom(kind[o]), r in shape[s]} | o in objects]);
  } in forall(o1, o2 in objects where o1 < o2, r1 in possible[o1], r2 in possible[o2])(
    not (kind[o1] in shapes_with[r1]) \/ not (kind[o2] in shapes_with[r2]) \/
    exists(d in index_set_2of2(rect_size))(
      xs[o1, d] + rect_offset[r1, d] + rect_size[r1, d] <= xs[o2, d] + rect_offset[r2, d] \/
      xs[o2, d] + rect_offset[r2, d] + rect_size[r2, d] <= xs[o1, d] + rect_offset[r1, d]
    )
  );
