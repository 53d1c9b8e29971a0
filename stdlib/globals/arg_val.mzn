/** The first index at which `xs` holds `value`. Undefined if there is none. */
function $$E: arg_val(array [$$E] of $T: xs, $T: value) = min([i | i in index_set(xs) where xs[i] = value]);

/** The first index at which `xs` holds `value`. Undefined if there is none. */
function var $$E: arg_val(array [$$E] of var bool: xs, var bool: value) =
  mzn_as_index(index_set(xs), mzn_find(xs, value));

/** The first index at which `xs` holds `value`. Undefined if there is none. `<>` finds an absent element. */
function var $$E: arg_val(array [$$E] of var opt bool: xs, var opt bool: value) =
  mzn_as_index(index_set(xs), mzn_find(xs, value));

/** The first index at which `xs` holds `value`. Undefined if there is none. */
function var $$E: arg_val(array [$$E] of var $$V: xs, var $$V: value) =
  mzn_as_index(index_set(xs), mzn_find(xs, value));

/** The first index at which `xs` holds `value`. Undefined if there is none. `<>` finds an absent element. */
function var $$E: arg_val(array [$$E] of var opt $$V: xs, var opt $$V: value) =
  mzn_as_index(index_set(xs), mzn_find(xs, value));

/** The first index at which `xs` holds `value`. Undefined if there is none. */
function var $$E: arg_val(array [$$E] of var float: xs, var float: value) =
  mzn_as_index(index_set(xs), mzn_find(xs, value));

/** The first index at which `xs` holds `value`. Undefined if there is none. `<>` finds an absent element. */
function var $$E: arg_val(array [$$E] of var opt float: xs, var opt float: value) =
  mzn_as_index(index_set(xs), mzn_find(xs, value));

/** As `arg_val`, but absent if `xs` does not hold `value`. */
function opt $$E: arg_val_weak(array [$$E] of $T: xs, $T: value) =
  if exists (x in xs) (x = value) then arg_val(xs, value) else <> endif;

/** As `arg_val`, but absent if `xs` does not hold `value`. */
function var opt $$E: arg_val_weak(array [$$E] of var bool: xs, var bool: value) =
  mzn_as_optional_index(index_set(xs), mzn_find(xs, value));

/** As `arg_val`, but absent if `xs` does not hold `value`. */
function var opt $$E: arg_val_weak(array [$$E] of var opt bool: xs, var opt bool: value) =
  mzn_as_optional_index(index_set(xs), mzn_find(xs, value));

/** As `arg_val`, but absent if `xs` does not hold `value`. */
function var opt $$E: arg_val_weak(array [$$E] of var $$V: xs, var $$V: value) =
  mzn_as_optional_index(index_set(xs), mzn_find(xs, value));

/** As `arg_val`, but absent if `xs` does not hold `value`. */
function var opt $$E: arg_val_weak(array [$$E] of var opt $$V: xs, var opt $$V: value) =
  mzn_as_optional_index(index_set(xs), mzn_find(xs, value));

/** As `arg_val`, but absent if `xs` does not hold `value`. */
function var opt $$E: arg_val_weak(array [$$E] of var float: xs, var float: value) =
  mzn_as_optional_index(index_set(xs), mzn_find(xs, value));

/** As `arg_val`, but absent if `xs` does not hold `value`. */
function var opt $$E: arg_val_weak(array [$$E] of var opt float: xs, var opt float: value) =
  mzn_as_optional_index(index_set(xs), mzn_find(xs, value));

% With `value` appended the search always succeeds: one past the last index means that `xs` does not hold it.
function var int: mzn_find(array [int] of var bool: xs, var bool: value) :: promise_total =
  let {
    set of int: positions = mzn_one_more(index_set(xs));
    var positions: idx;
    constraint fzn_arg_val_bool(array1d(positions, xs ++ [value]), value, idx);
  } in idx;

function var int: mzn_find(array [int] of var opt bool: xs, var opt bool: value) :: promise_total =
  let {
    set of int: positions = mzn_one_more(index_set(xs));
    var positions: idx;
    constraint fzn_arg_val_bool_opt(array1d(positions, xs ++ [value]), value, idx);
  } in idx;

function var int: mzn_find(array [int] of var int: xs, var int: value) :: promise_total =
  let {
    set of int: positions = mzn_one_more(index_set(xs));
    var positions: idx;
    constraint fzn_arg_val_int(array1d(positions, xs ++ [value]), value, idx);
  } in idx;

function var int: mzn_find(array [int] of var opt int: xs, var opt int: value) :: promise_total =
  let {
    set of int: positions = mzn_one_more(index_set(xs));
    var positions: idx;
    constraint fzn_arg_val_int_opt(array1d(positions, xs ++ [value]), value, idx);
  } in idx;

function var int: mzn_find(array [int] of var float: xs, var float: value) :: promise_total =
  let {
    set of int: positions = mzn_one_more(index_set(xs));
    var positions: idx;
    constraint fzn_arg_val_float(array1d(positions, xs ++ [value]), value, idx);
  } in idx;

function var int: mzn_find(array [int] of var opt float: xs, var opt float: value) :: promise_total =
  let {
    set of int: positions = mzn_one_more(index_set(xs));
    var positions: idx;
    constraint fzn_arg_val_float_opt(array1d(positions, xs ++ [value]), value, idx);
  } in idx;

function set of int: mzn_one_more(set of int: indices) =
  if card(indices) = 0 then 1..1 else min(indices)..max(indices) + 1 endif;

function var $$E: mzn_as_index(set of $$E: indices, var int: position) =
  let { constraint position in indices } in to_enum(enum_of(indices), position);

function var opt $$E: mzn_as_optional_index(set of $$E: indices, var int: position) =
  if position in indices then to_enum(enum_of(indices), position) else <> endif;

predicate mzn_first_match(array [int] of var bool: matches, var int: idx) =
  matches[idx] /\ forall (i in index_set(matches)) (matches[i] -> idx <= i);
