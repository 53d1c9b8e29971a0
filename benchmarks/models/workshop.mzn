% A flexible job shop: each step of a job runs on one of two machines of its hall, as an optional task.
include "alternative.mzn";
include "disjunctive_opt.mzn";

int: halls;
set of int: Hall = 1..halls;
set of int: Job = 1..8;
set of int: Step = 1..4;
set of int: Way = 1..2;
set of int: Machine = 1..5;
int: horizon = 200;

function int: machine(int: j, int: s, int: way) = 1 + (j + s + 2 * way) mod 5;
function int: takes(int: h, int: j, int: s, int: way) = 2 + (h + 3 * j + s * way) mod 7;

array[Hall, Job, Step] of var 0..horizon: start;
array[Hall, Job, Step] of var 2..8: duration;
array[Hall, Job, Step, Way] of var opt 0..horizon: start_on;

constraint forall(h in Hall, j in Job, s in Step)(
  alternative(start[h, j, s], duration[h, j, s], start_on[h, j, s, ..], [takes(h, j, s, way) | way in Way]) /\
  if s > 1 then start[h, j, s - 1] + duration[h, j, s - 1] <= start[h, j, s] endif
);
constraint forall(h in Hall, m in Machine)(
  disjunctive(
    [start_on[h, j, s, way] | j in Job, s in Step, way in Way where machine(j, s, way) = m],
    [takes(h, j, s, way) | j in Job, s in Step, way in Way where machine(j, s, way) = m]
  )
);

solve minimize sum(h in Hall, j in Job)(max(0, start[h, j, 4] + duration[h, j, 4] - 10 * j));
