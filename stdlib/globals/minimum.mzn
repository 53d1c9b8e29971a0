/** `min_value` is the smallest element of `xs`. False if `xs` is empty. */
predicate minimum(var $$E: min_value, array [$X] of var $$E: xs) =
  if length(xs) = 0 then false else fzn_minimum_int(min_value, array1d(xs)) endif;

/** `min_value` is the smallest element of `xs`. False if `xs` is empty. */
predicate minimum(var float: min_value, array [$X] of var float: xs) =
  if length(xs) = 0 then false else fzn_minimum_float(min_value, array1d(xs)) endif;
