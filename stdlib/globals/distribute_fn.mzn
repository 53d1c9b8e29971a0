include "distribute.mzn";

/** For each element of `cover`, the number of elements of `xs` that equal it. */
function array [$X] of var int: distribute(array [$X] of var $$E: cover, array [$Y] of var $$E: xs) =
  arrayXd(cover, [count(xs, value) | value in cover]);
