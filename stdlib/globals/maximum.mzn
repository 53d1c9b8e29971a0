/** `max_value` is the largest element of `xs`. False if `xs` is empty. */
predicate maximum(var $$E: max_value, array [$X] of var $$E: xs) =
  if length(xs) = 0 then false else fzn_maximum_int(max_value, array1d(xs)) endif;

/** `max_value` is the largest element of `xs`. False if `xs` is empty. */
predicate maximum(var float: max_value, array [$X] of var float: xs) =
  if length(xs) = 0 then false else fzn_maximum_float(max_value, array1d(xs)) endif;
