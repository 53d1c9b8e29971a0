% A small model that includes every global: nearly all of its time is start-up.
include "globals.mzn";

int: n;
array[1..n] of var 1..n: next;

constraint all_different(next);
constraint forall(i in 1..n)(next[i] != i);

solve minimize sum(i in 1..n)(i * next[i]);
