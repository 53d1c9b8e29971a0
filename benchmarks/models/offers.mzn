% One solution for each offer, which a solver finds at once. What is timed is passing them on, and checking them.
int: offers;
array[int] of int: price;

var 1..offers: chosen;

solve satisfy;

output ["offer \(chosen) costs \(price[fix(chosen)])\n"];
