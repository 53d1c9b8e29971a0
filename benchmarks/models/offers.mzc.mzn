int: offers;
array[int] of int: price;
int: chosen;

output [if price[chosen] > 0 then "CORRECT\n" else "INCORRECT\n" endif];
