% Production planning: long sums over shared machines, and stock carried from period to period.
int: periods;
set of int: Period = 1..periods;
set of int: Product = 1..40;
set of int: Machine = 1..12;

function int: demand(int: p, int: t) = (7 * p + 13 * t) mod 23;
function int: hours(int: m, int: p) = (5 * m + 3 * p + m * p) mod 7;

array[Product, Period] of var 0..60: made;
array[Product, 0..periods] of var 0..200: stock;

constraint forall(p in Product)(stock[p, 0] = 0);
constraint forall(p in Product, t in Period)(stock[p, t] = stock[p, t - 1] + made[p, t] - demand(p, t));
constraint forall(m in Machine, t in Period)(sum(p in Product)(hours(m, p) * made[p, t]) <= 3600 + 10 * m);
constraint forall(p in Product, t in Period where t > 1)(made[p, t] - made[p, t - 1] <= 25);

solve minimize sum(p in Product, t in Period)((1 + p mod 3) * stock[p, t]);
