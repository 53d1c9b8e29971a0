% Power plants hour by hour, in floats: each is off or within its range, ramps slowly, and pays to start.
int: hours;
set of int: Hour = 1..hours;
set of int: Plant = 1..20;
array[Plant] of float: least = [20.0 + 2.5 * p | p in Plant];
array[Plant] of float: most = [100.0 + 12.5 * p | p in Plant];
array[Hour] of float: demand = [2400.0 + 900.0 * sin(h / 3.82) | h in Hour];

array[Plant, Hour] of var bool: running;
array[Plant, Hour] of var 0.0..400.0: power;

constraint forall(p in Plant, h in Hour)(
  if running[p, h] then power[p, h] >= least[p] /\ power[p, h] <= most[p] else power[p, h] = 0.0 endif
);
constraint forall(p in Plant, h in Hour where h > 1)(abs(power[p, h] - power[p, h - 1]) <= 0.5 * most[p]);
constraint forall(h in Hour)(sum(p in Plant)(power[p, h]) >= demand[h]);

solve minimize sum(p in Plant, h in Hour)((30.0 - 0.75 * p) * power[p, h])
  + sum(p in Plant, h in Hour where h > 1)(450.0 * (running[p, h] /\ not running[p, h - 1]));
