/** The index of the first `false` in `xs`, or the first index if there is none. Undefined if `xs` is empty. */
function var $$E: arg_min(array [$$E] of var bool: xs) =
  let { constraint length(xs) > 0 } in mzn_arg_min_total(xs);

/** The index of the smallest element of `xs`; among equals, the first. Undefined if `xs` is empty. */
function var $$E: arg_min(array [$$E] of var $$T: xs) =
  let { constraint length(xs) > 0 } in mzn_arg_min_total(xs);

/** The index of the smallest element of `xs`; among equals, the first. Undefined if `xs` is empty. */
function var $$E: arg_min(array [$$E] of var float: xs) =
  let { constraint length(xs) > 0 } in mzn_arg_min_total(xs);

/**
  The index of the smallest element that occurs in `xs`; among equals, the first. It is the first index if all are
  absent, and undefined if `xs` is empty.
*/
function var $$E: arg_min(array [$$E] of var opt bool: xs) =
  let { constraint length(xs) > 0 } in mzn_arg_min_total(xs);

/**
  The index of the smallest element that occurs in `xs`; among equals, the first. It is the first index if all are
  absent, and undefined if `xs` is empty.
*/
function var $$E: arg_min(array [$$E] of var opt $$T: xs) =
  let { constraint length(xs) > 0 } in mzn_arg_min_total(xs);

/**
  The index of the smallest element that occurs in `xs`; among equals, the first. It is the first index if all are
  absent, and undefined if `xs` is empty.
*/
function var $$E: arg_min(array [$$E] of var opt float: xs) =
  let { constraint length(xs) > 0 } in mzn_arg_min_total(xs);

/** As `arg_min`, but absent if no element of `xs` occurs. */
function var opt $$E: arg_min_weak(array [$$E] of var opt bool: xs) =
  if exists (x in xs) (occurs(x)) then arg_min(xs) else <> endif;

/** As `arg_min`, but absent if no element of `xs` occurs. */
function var opt $$E: arg_min_weak(array [$$E] of var opt $$T: xs) =
  if exists (x in xs) (occurs(x)) then arg_min(xs) else <> endif;

/** As `arg_min`, but absent if no element of `xs` occurs. */
function var opt $$E: arg_min_weak(array [$$E] of var opt float: xs) =
  if exists (x in xs) (occurs(x)) then arg_min(xs) else <> endif;

/** `idx` is the index of the smallest element of `xs`; among equals, the first. False if `xs` is empty. */
predicate minimum_arg(array [$$E] of var bool: xs, var $$E: idx) = idx = arg_min(xs);

/** `idx` is the index of the smallest element of `xs`; among equals, the first. False if `xs` is empty. */
predicate minimum_arg(array [$$E] of var $$T: xs, var $$E: idx) = idx = arg_min(xs);

/** `idx` is the index of the smallest element of `xs`; among equals, the first. False if `xs` is empty. */
predicate minimum_arg(array [$$E] of var float: xs, var $$E: idx) = idx = arg_min(xs);

% A non-empty array has exactly one such index, so the decompositions are only ever needed at the root.
function var $$E: mzn_arg_min_total(array [$$E] of var bool: xs) :: promise_total =
  let { var index_set(xs): idx; constraint fzn_minimum_arg_bool(xs, idx) } in idx;

function var $$E: mzn_arg_min_total(array [$$E] of var int: xs) :: promise_total =
  let { var index_set(xs): idx; constraint fzn_minimum_arg_int(xs, idx) } in idx;

function var $$E: mzn_arg_min_total(array [$$E] of var float: xs) :: promise_total =
  let { var index_set(xs): idx; constraint fzn_minimum_arg_float(xs, idx) } in idx;

function var $$E: mzn_arg_min_total(array [$$E] of var opt bool: xs) :: promise_total =
  let { var index_set(xs): idx; constraint fzn_minimum_arg_bool_opt(xs, idx) } in idx;

function var $$E: mzn_arg_min_total(array [$$E] of var opt int: xs) :: promise_total =
  let { var index_set(xs): idx; constraint fzn_minimum_arg_int_opt(xs, idx) } in idx;

function var $$E: mzn_arg_min_total(array [$$E] of var opt float: xs) :: promise_total =
  let { var index_set(xs): idx; constraint fzn_minimum_arg_float_opt(xs, idx) } in idx;
