predicate fzn_partition_set(array [int] of var set of int: xs, set of int: universe) =
  if length(xs) = 0 then universe = {} else array_set_partition(xs, universe) endif;

predicate array_set_partition(array [int] of var set of int: xs, set of int: universe);
