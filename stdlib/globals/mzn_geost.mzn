% Where each shape of `geost` starts and ends in dimension `d`, measured from the origin of its object.

function array[int] of int: mzn_shape_starts(
  array[int, int] of int: rect_offset,
  array[int] of set of int: shape,
  int: d
) = array1d(index_set(shape), [min(r in boxes)(rect_offset[r, d]) | boxes in shape]);

function array[int] of int: mzn_shape_ends(
  array[int, int] of int: rect_size,
  array[int, int] of int: rect_offset,
  array[int] of set of int: shape,
  int: d
) = array1d(index_set(shape), [max(r in boxes)(rect_offset[r, d] + rect_size[r, d]) | boxes in shape]);
