% Routing with time windows: variable indices into fixed and variable arrays of one and two dimensions.
int: vehicles;
set of int: Vehicle = 1..vehicles;
set of int: Leg = 1..20;
set of int: Site = 1..15;
array[Site, Site] of int: travel = array2d(Site, Site, [abs(a - b) + (a * b) mod 5 | a, b in Site]);
array[Site] of int: opens = [(11 * s) mod 40 | s in Site];

array[Site] of var 1..5: service;
array[Vehicle, Leg] of var Site: visit;
array[Vehicle, Leg] of var 0..600: arrival;

constraint forall(v in Vehicle, l in Leg)(arrival[v, l] >= opens[visit[v, l]]);
constraint forall(v in Vehicle, l in Leg where l > 1)(
  arrival[v, l] >= arrival[v, l - 1] + service[visit[v, l - 1]] + travel[visit[v, l - 1], visit[v, l]]
);

solve minimize sum(v in Vehicle)(arrival[v, max(Leg)]);
