/** `y` equals `x[i]`. False if `i` is not an index of `x`. */
predicate element(var $$E: i, array [$$E] of var bool: x, var bool: y) =
  i in index_set(x) /\ y = x[i]; % out of range, a Boolean access is itself false, which `y` could equal

/** `y` equals `x[i]`. False if `i` is not an index of `x`. */
predicate element(var $$E: i, array [$$E] of var $$T: x, var $$T: y) = y = x[i];

/** `y` equals `x[i]`. False if `i` is not an index of `x`. */
predicate element(var $$E: i, array [$$E] of var float: x, var float: y) = y = x[i];

/** `y` equals `x[i]`. False if `i` is not an index of `x`. */
predicate element(var $$E: i, array [$$E] of var set of $$T: x, var set of $$T: y) = y = x[i];

/** The same as `x[idx]`. */
function any $T: element(int: idx, array [int] of any $T: x) = x[idx];

/** The same as `x[idx]`. */
function var $T: element(var int: idx, array [int] of var $T: x) = x[idx];

/** The same as `x[idx]`. */
function var opt $T: element(var int: idx, array [int] of var opt $T: x) = x[idx];

/** The same as `x[idx]`, which is absent if an index is. */
function var opt $T: element(var opt int: idx, array [int] of var opt $T: x) = x[idx];

/** The same as `x[idx1, idx2]`. */
function any $T: element(int: idx1, int: idx2, array [int, int] of any $T: x) = x[idx1, idx2];

/** The same as `x[idx1, idx2]`. */
function var $T: element(var int: idx1, var int: idx2, array [int, int] of var $T: x) = x[idx1, idx2];

/** The same as `x[idx1, idx2]`. */
function var opt $T: element(var int: idx1, var int: idx2, array [int, int] of var opt $T: x) = x[idx1, idx2];

/** The same as `x[idx1, idx2]`, which is absent if an index is. */
function var opt $T: element(var opt int: idx1, var opt int: idx2, array [int, int] of var opt $T: x) = x[idx1, idx2];

/** The same as `x[idx1, idx2, idx3]`. */
function any $T: element(int: idx1, int: idx2, int: idx3, array [int, int, int] of any $T: x) = x[idx1, idx2, idx3];

/** The same as `x[idx1, idx2, idx3]`. */
function var $T: element(
  var int: idx1, var int: idx2, var int: idx3,
  array [int, int, int] of var $T: x
) = x[idx1, idx2, idx3];

/** The same as `x[idx1, idx2, idx3]`. */
function var opt $T: element(
  var int: idx1, var int: idx2, var int: idx3,
  array [int, int, int] of var opt $T: x
) = x[idx1, idx2, idx3];

/** The same as `x[idx1, idx2, idx3]`, which is absent if an index is. */
function var opt $T: element(
  var opt int: idx1, var opt int: idx2, var opt int: idx3,
  array [int, int, int] of var opt $T: x
) = x[idx1, idx2, idx3];

/** The same as `x[idx1, idx2, idx3, idx4]`. */
function any $T: element(
  int: idx1, int: idx2, int: idx3, int: idx4,
  array [int, int, int, int] of any $T: x
) = x[idx1, idx2, idx3, idx4];

/** The same as `x[idx1, idx2, idx3, idx4]`. */
function var $T: element(
  var int: idx1, var int: idx2, var int: idx3, var int: idx4,
  array [int, int, int, int] of var $T: x
) = x[idx1, idx2, idx3, idx4];

/** The same as `x[idx1, idx2, idx3, idx4]`. */
function var opt $T: element(
  var int: idx1, var int: idx2, var int: idx3, var int: idx4,
  array [int, int, int, int] of var opt $T: x
) = x[idx1, idx2, idx3, idx4];

/** The same as `x[idx1, idx2, idx3, idx4]`, which is absent if an index is. */
function var opt $T: element(
  var opt int: idx1, var opt int: idx2, var opt int: idx3, var opt int: idx4,
  array [int, int, int, int] of var opt $T: x
) = x[idx1, idx2, idx3, idx4];

/** The same as `x[idx1, idx2, idx3, idx4, idx5]`. */
function any $T: element(
  int: idx1, int: idx2, int: idx3, int: idx4, int: idx5,
  array [int, int, int, int, int] of any $T: x
) = x[idx1, idx2, idx3, idx4, idx5];

/** The same as `x[idx1, idx2, idx3, idx4, idx5]`. */
function var $T: element(
  var int: idx1, var int: idx2, var int: idx3, var int: idx4, var int: idx5,
  array [int, int, int, int, int] of var $T: x
) = x[idx1, idx2, idx3, idx4, idx5];

/** The same as `x[idx1, idx2, idx3, idx4, idx5]`. */
function var opt $T: element(
  var int: idx1, var int: idx2, var int: idx3, var int: idx4, var int: idx5,
  array [int, int, int, int, int] of var opt $T: x
) = x[idx1, idx2, idx3, idx4, idx5];

/** The same as `x[idx1, idx2, idx3, idx4, idx5]`, which is absent if an index is. */
function var opt $T: element(
  var opt int: idx1, var opt int: idx2, var opt int: idx3, var opt int: idx4, var opt int: idx5,
  array [int, int, int, int, int] of var opt $T: x
) = x[idx1, idx2, idx3, idx4, idx5];

/** The same as `x[idx1, idx2, idx3, idx4, idx5, idx6]`. */
function any $T: element(
  int: idx1, int: idx2, int: idx3, int: idx4, int: idx5, int: idx6,
  array [int, int, int, int, int, int] of any $T: x
) = x[idx1, idx2, idx3, idx4, idx5, idx6];

/** The same as `x[idx1, idx2, idx3, idx4, idx5, idx6]`. */
function var $T: element(
  var int: idx1, var int: idx2, var int: idx3, var int: idx4, var int: idx5, var int: idx6,
  array [int, int, int, int, int, int] of var $T: x
) = x[idx1, idx2, idx3, idx4, idx5, idx6];

/** The same as `x[idx1, idx2, idx3, idx4, idx5, idx6]`. */
function var opt $T: element(
  var int: idx1, var int: idx2, var int: idx3, var int: idx4, var int: idx5, var int: idx6,
  array [int, int, int, int, int, int] of var opt $T: x
) = x[idx1, idx2, idx3, idx4, idx5, idx6];

/** The same as `x[idx1, idx2, idx3, idx4, idx5, idx6]`, which is absent if an index is. */
function var opt $T: element(
  var opt int: idx1, var opt int: idx2, var opt int: idx3, var opt int: idx4, var opt int: idx5, var opt int: idx6,
  array [int, int, int, int, int, int] of var opt $T: x
) = x[idx1, idx2, idx3, idx4, idx5, idx6];
