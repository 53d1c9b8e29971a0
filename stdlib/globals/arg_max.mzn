/** The index of the first `true` in `xs`, or the first index if there is none. Undefined if `xs` is empty. */
function var $$E: arg_max(array [$$E] of var bool: xs) =
  let { constraint length(xs) > 0 } in mzn_arg_max_total(xs);

/** The index of the largest element of `xs`; among equals, the first. Undefined if `xs` is empty. */
function var $$E: arg_max(array [$$E] of var $$T: xs) =
  let { constraint length(xs) > 0 } in mzn_arg_max_total(xs);

/** The index of the largest element of `xs`; among equals, the first. Undefined if `xs` is empty. */
function var $$E: arg_max(array [$$E] of var float: xs) =
  let { constraint length(xs) > 0 } in mzn_arg_max_total(xs);

/** The index of the first `true` in `xs`, or the first index if there is none. Undefined if `xs` is empty. */
function var $$E: arg_max(array [$$E] of var opt bool: xs) =
  let { constraint length(xs) > 0 } in mzn_arg_max_total(xs);

/**
  The index of the largest element that occurs in `xs`; among equals, the first. It is the first index if all are
  absent, and undefined if `xs` is empty.
*/
function var $$E: arg_max(array [$$E] of var opt $$T: xs) =
  let { constraint length(xs) > 0 } in mzn_arg_max_total(xs);

/**
  The index of the largest element that occurs in `xs`; among equals, the first. It is the first index if all are
  absent, and undefined if `xs` is empty.
*/
function var $$E: arg_max(array [$$E] of var opt float: xs) =
  let { constraint length(xs) > 0 } in mzn_arg_max_total(xs);

/** As `arg_max`, but absent if no element of `xs` occurs. */
function var opt $$E: arg_max_weak(array [$$E] of var opt bool: xs) =
  if exists (x in xs) (occurs(x)) then arg_max(xs) else <> endif;

/** As `arg_max`, but absent if no element of `xs` occurs. */
function var opt $$E: arg_max_weak(array [$$E] of var opt $$T: xs) =
  if exists (x in xs) (occurs(x)) then arg_max(xs) else <> endif;

/** As `arg_max`, but absent if no element of `xs` occurs. */
function var opt $$E: arg_max_weak(array [$$E] of var opt float: xs) =
  if exists (x in xs) (occurs(x)) then arg_max(xs) else <> endif;

/** `idx` is the index of the largest element of `xs`; among equals, the first. False if `xs` is empty. */
predicate maximum_arg(array [$$E] of var bool: xs, var $$E: idx) = idx = arg_max(xs);

/** `idx` is the index of the largest element of `xs`; among equals, the first. False if `xs` is empty. */
predicate maximum_arg(array [$$E] of var $$T: xs, var $$E: idx) = idx = arg_max(xs);

/** `idx` is the index of the largest element of `xs`; among equals, the first. False if `xs` is empty. */
predicate maximum_arg(array [$$E] of var float: xs, var $$E: idx) = idx = arg_max(xs);

% A non-empty array has exactly one such index, so the decompositions are only ever needed at the root.
function var $$E: mzn_arg_max_total(array [$$E] of var bool: xs) :: promise_total =
  let { var index_set(xs): idx; constraint fzn_maximum_arg_bool(xs, idx) } in idx;

function var $$E: mzn_arg_max_total(array [$$E] of var int: xs) :: promise_total =
  let { var index_set(xs): idx; constraint fzn_maximum_arg_int(xs, idx) } in idx;

function var $$E: mzn_arg_max_total(array [$$E] of var float: xs) :: promise_total =
  let { var index_set(xs): idx; constraint fzn_maximum_arg_float(xs, idx) } in idx;

function var $$E: mzn_arg_max_total(array [$$E] of var opt bool: xs) :: promise_total =
  let { var index_set(xs): idx; constraint fzn_maximum_arg_bool_opt(xs, idx) } in idx;

function var $$E: mzn_arg_max_total(array [$$E] of var opt int: xs) :: promise_total =
  let { var index_set(xs): idx; constraint fzn_maximum_arg_int_opt(xs, idx) } in idx;

function var $$E: mzn_arg_max_total(array [$$E] of var opt float: xs) :: promise_total =
  let { var index_set(xs): idx; constraint fzn_maximum_arg_float_opt(xs, idx) } in idx;
