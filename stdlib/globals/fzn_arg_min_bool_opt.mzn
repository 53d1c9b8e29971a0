% Ranks false before true before absent.
predicate fzn_minimum_arg_bool_opt(array [int] of var opt bool: xs, var int: idx) =
  idx = arg_min(array1d(index_set(xs), [bool2int(x default true) + bool2int(absent(x)) | x in xs]));
