% Independent workshops, each built from global constraints that the compiler has to decompose.
include "globals.mzn";

int: shops;
set of int: Shop = 1..shops;
set of int: Job = 1..10;
array[int, 1..2] of int: allowed = [| 1, 2 | 2, 3 | 3, 1 | 1, 1 | 2, 2 | 3, 3 | 2, 1 |];
% At most two night shifts (3) in a row.
array[1..3, 1..3] of int: nights = [| 1, 1, 2 | 1, 1, 3 | 1, 1, 0 |];

array[Shop, Job] of var Job: next;
array[Shop, Job] of var Job: rank;
array[Shop, Job] of var Job: ranked;
array[Shop, Job] of var 0..25: start;
array[Shop, Job] of var 1..3: shift;

constraint forall(s in Shop)(
  circuit(next[s, ..]) /\
  inverse(rank[s, ..], ranked[s, ..]) /\
  all_different(start[s, ..]) /\
  cumulative(start[s, ..], [1 + (s + j) mod 4 | j in Job], [1 + (s * j) mod 3 | j in Job], 5) /\
  regular(shift[s, ..], 3, 3, nights, 1, 1..3) /\
  global_cardinality(shift[s, ..], [1, 2, 3], [4, 3, 3]) /\
  table([shift[s, 1], shift[s, 2]], allowed)
);
constraint forall(s in Shop where s > 1)(lex_lesseq(rank[s - 1, ..], rank[s, ..]));

solve satisfy;
