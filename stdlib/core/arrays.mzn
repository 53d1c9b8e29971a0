% Arrays. A declaration without a body is implemented in mznflat/evaluate/builtins.

function int: length(array[$X] of any $T: x);
test index_sets_agree(array[$X] of any $T: x, array[$Y] of any $U: y);
function set of $$E: index_set(array[$$E] of any $T: x);
function set of int: mzn_index_set(array[$X] of any $T: x, int: dimension);
function set of $$E: index_set_1of2(array[$$E, $$F] of any $T: x) = mzn_index_set(x, 0);
function set of $$F: index_set_2of2(array[$$E, $$F] of any $T: x) = mzn_index_set(x, 1);
function set of $$E: index_set_1of3(array[$$E, $$F, $$G] of any $T: x) = mzn_index_set(x, 0);
function set of $$F: index_set_2of3(array[$$E, $$F, $$G] of any $T: x) = mzn_index_set(x, 1);
function set of $$G: index_set_3of3(array[$$E, $$F, $$G] of any $T: x) = mzn_index_set(x, 2);
function set of $$E: index_set_1of4(array[$$E, $$F, $$G, $$H] of any $T: x) = mzn_index_set(x, 0);
function set of $$F: index_set_2of4(array[$$E, $$F, $$G, $$H] of any $T: x) = mzn_index_set(x, 1);
function set of $$G: index_set_3of4(array[$$E, $$F, $$G, $$H] of any $T: x) = mzn_index_set(x, 2);
function set of $$H: index_set_4of4(array[$$E, $$F, $$G, $$H] of any $T: x) = mzn_index_set(x, 3);
function set of $$E: index_set_1of5(array[$$E, $$F, $$G, $$H, $$I] of any $T: x) = mzn_index_set(x, 0);
function set of $$F: index_set_2of5(array[$$E, $$F, $$G, $$H, $$I] of any $T: x) = mzn_index_set(x, 1);
function set of $$G: index_set_3of5(array[$$E, $$F, $$G, $$H, $$I] of any $T: x) = mzn_index_set(x, 2);
function set of $$H: index_set_4of5(array[$$E, $$F, $$G, $$H, $$I] of any $T: x) = mzn_index_set(x, 3);
function set of $$I: index_set_5of5(array[$$E, $$F, $$G, $$H, $$I] of any $T: x) = mzn_index_set(x, 4);
function set of $$E: index_set_1of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x) = mzn_index_set(x, 0);
function set of $$F: index_set_2of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x) = mzn_index_set(x, 1);
function set of $$G: index_set_3of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x) = mzn_index_set(x, 2);
function set of $$H: index_set_4of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x) = mzn_index_set(x, 3);
function set of $$I: index_set_5of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x) = mzn_index_set(x, 4);
function set of $$J: index_set_6of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x) = mzn_index_set(x, 5);

function array[int] of any $T: array1d(array[$X] of any $T: x);
function array[$$E] of any $T: array1d(set of $$E: S, array[$X] of any $T: x);
% With lists in place of index sets, `x` has its rows and its columns in their order.
function array[$$E, $$F] of any $T: array2d(array[int] of $$E: S1, array[int] of $$F: S2, array[int] of any $T: x) =
  mzn_with_labels(array2d(1..length(S1), 1..length(S2), x), S1, S2);
function array[int, int] of any $T: mzn_with_labels(array[int, int] of any $T: x, array[int] of int: S1, array[int] of int: S2);
function array[$$E, $$F] of any $T: array2d(
  set of $$E: S1, set of $$F: S2,
  array[$X] of any $T: x);
function array[$$E, $$F, $$G] of any $T: array3d(
  set of $$E: S1, set of $$F: S2, set of $$G: S3,
  array[$X] of any $T: x);
function array[$$E, $$F, $$G, $$H] of any $T: array4d(
  set of $$E: S1, set of $$F: S2, set of $$G: S3, set of $$H: S4,
  array[$X] of any $T: x);
function array[$$E, $$F, $$G, $$H, $$I] of any $T: array5d(
  set of $$E: S1, set of $$F: S2, set of $$G: S3, set of $$H: S4, set of $$I: S5,
  array[$X] of any $T: x);
function array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: array6d(
  set of $$E: S1, set of $$F: S2, set of $$G: S3, set of $$H: S4, set of $$I: S5, set of $$J: S6,
  array[$X] of any $T: x);
function array[$X] of any $T: arrayXd(array[$X] of any $U: x, array[$Y] of any $T: y);

% Each element of `x` goes to the indices that stand at its position in the lists.
function array[$$E] of any $T: arrayNd(
  array[int] of $$E: S1,
  array[int] of any $T: x);
function array[$$E, $$F] of any $T: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2,
  array[int] of any $T: x);
function array[$$E, $$F, $$G] of any $T: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2, array[int] of $$G: S3,
  array[int] of any $T: x);
function array[$$E, $$F, $$G, $$H] of any $T: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2, array[int] of $$G: S3,
  array[int] of $$H: S4,
  array[int] of any $T: x);
function array[$$E, $$F, $$G, $$H, $$I] of any $T: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2, array[int] of $$G: S3,
  array[int] of $$H: S4, array[int] of $$I: S5,
  array[int] of any $T: x);
function array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2, array[int] of $$G: S3,
  array[int] of $$H: S4, array[int] of $$I: S5, array[int] of $$J: S6,
  array[int] of any $T: x);

function array[$$E] of any $T: slice_1d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1);
function array[$$E, $$F] of any $T: slice_2d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2);
function array[$$E, $$F, $$G] of any $T: slice_3d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2, set of $$G: dims3);
function array[$$E, $$F, $$G, $$H] of any $T: slice_4d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2, set of $$G: dims3, set of $$H: dims4);
function array[$$E, $$F, $$G, $$H, $$I] of any $T: slice_5d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2, set of $$G: dims3, set of $$H: dims4, set of $$I: dims5);
function array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: slice_6d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2, set of $$G: dims3, set of $$H: dims4, set of $$I: dims5, set of $$J: dims6);

function array[$$E] of any $T: reverse(array[$$E] of any $T: x);
function array[$$F] of any $T: row(array[$$E, $$F] of any $T: x, $$E: r) = x[r, ..];
function array[$$E] of any $T: col(array[$$E, $$F] of any $T: x, $$F: c) = x[.., c];
test has_index($$E: i, array[$$E] of any $T: x) = i in index_set(x);
test has_element($T: e, array[$$E] of opt $T: x) = e in x;
predicate has_element($T: e, array[$$E] of var opt $T: x) = e in x;

function array[$$E] of tuple(any $T, any $U): zip(array[$$E] of any $T: x, array[$$E] of any $U: y) =
  assert(index_sets_agree(x, y), "zip: the two arrays must have the same index set",
    arrayXd(x, [(x[i], y[i]) | i in index_set(x)]));
function tuple(array[$$E] of any $T, array[$$E] of any $U): unzip(array[$$E] of tuple(any $T, any $U): x) = (x.1, x.2);

% A set as large as `s` that starts where `idx` does.
function set of $$E: shift_index_set(set of $$E: idx, set of $$F: s) =
  if card(idx) = 0 \/ card(s) = 0 then {} else min(idx)..min(idx) + card(s) - 1 endif;
function array[$$E] of any $T: array_index_shift(
  set of $$E: idx,
  array[int] of any $T: y) =
  array1d(
    shift_index_set(idx, mzn_index_set(y, 0)),
    y);
function array[$$E, $$F] of any $T: array_index_shift(
  set of $$E: idx1, set of $$F: idx2,
  array[int, int] of any $T: y) =
  array2d(
    shift_index_set(idx1, mzn_index_set(y, 0)),
    shift_index_set(idx2, mzn_index_set(y, 1)),
    y);
function array[$$E, $$F, $$G] of any $T: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3,
  array[int, int, int] of any $T: y) =
  array3d(
    shift_index_set(idx1, mzn_index_set(y, 0)),
    shift_index_set(idx2, mzn_index_set(y, 1)),
    shift_index_set(idx3, mzn_index_set(y, 2)),
    y);
function array[$$E, $$F, $$G, $$H] of any $T: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3, set of $$H: idx4,
  array[int, int, int, int] of any $T: y) =
  array4d(
    shift_index_set(idx1, mzn_index_set(y, 0)),
    shift_index_set(idx2, mzn_index_set(y, 1)),
    shift_index_set(idx3, mzn_index_set(y, 2)),
    shift_index_set(idx4, mzn_index_set(y, 3)),
    y);
function array[$$E, $$F, $$G, $$H, $$I] of any $T: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3, set of $$H: idx4, set of $$I: idx5,
  array[int, int, int, int, int] of any $T: y) =
  array5d(
    shift_index_set(idx1, mzn_index_set(y, 0)),
    shift_index_set(idx2, mzn_index_set(y, 1)),
    shift_index_set(idx3, mzn_index_set(y, 2)),
    shift_index_set(idx4, mzn_index_set(y, 3)),
    shift_index_set(idx5, mzn_index_set(y, 4)),
    y);
function array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3, set of $$H: idx4, set of $$I: idx5, set of $$J: idx6,
  array[int, int, int, int, int, int] of any $T: y) =
  array6d(
    shift_index_set(idx1, mzn_index_set(y, 0)),
    shift_index_set(idx2, mzn_index_set(y, 1)),
    shift_index_set(idx3, mzn_index_set(y, 2)),
    shift_index_set(idx4, mzn_index_set(y, 3)),
    shift_index_set(idx5, mzn_index_set(y, 4)),
    shift_index_set(idx6, mzn_index_set(y, 5)),
    y);

function array[$$E] of bool: sort(array[$$E] of bool: xs);
function array[$$E] of $$F: sort(array[$$E] of $$F: xs);
function array[$$E] of float: sort(array[$$E] of float: xs);
function array[int] of $$E: arg_sort(array[$$E] of int: xs);
function array[int] of $$E: arg_sort(array[$$E] of float: xs);
function array[$$E] of any $T: sort_by(array[$$E] of any $T: x, array[$$E] of int: y);
function array[$$E] of any $T: sort_by(array[$$E] of any $T: x, array[$$E] of float: y);
function $$E: arg_max(array[$$E] of bool: xs);
function $$E: arg_max(array[$$E] of int: xs);
function $$E: arg_max(array[$$E] of float: xs);
function $$E: arg_min(array[$$E] of bool: xs);
function $$E: arg_min(array[$$E] of int: xs);
function $$E: arg_min(array[$$E] of float: xs);

% Data with labels, such as a pandas Series: the elements of `x`, each where its labels say.
function array[$X] of any $T: mzn_by_label(
  array[$X] of any $T: x, string: name, array[int] of string: enums, array[int] of string: labels, array[int] of int: codes
);
