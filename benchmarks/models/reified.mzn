% Tasks on one machine, kept apart by a disjunction for each pair.
int: n;
set of int: Task = 1..n;
array[Task] of int: duration = [1 + (7 * i) mod 10 | i in Task];

array[Task] of var 0..sum(duration): start;

constraint forall(i, j in Task where i < j)(
  start[i] + duration[i] <= start[j] \/ start[j] + duration[j] <= start[i]
);

solve minimize max(i in Task)(start[i] + duration[i]);
