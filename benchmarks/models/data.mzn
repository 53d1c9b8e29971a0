% A large table of costs of which little is used: nearly all of the time goes into reading the data.
int: rows;
array[1..rows, 1..1000] of int: cost;

array[1..rows] of var 0..20: chosen;

constraint forall(r in 2..rows)(cost[r, 1] * chosen[r] + cost[r, 1000] * chosen[r - 1] <= 12000);

solve maximize sum(r in 1..rows)(cost[r, 1 + r mod 1000] * chosen[r]);
