% A fortnight of shifts for each ward of a hospital: cover, rest after nights, wishes, and a fair share of the hours.
include "count.mzn";
include "table.mzn";

int: wards;
set of int: Ward = 1..wards;
set of int: Nurse = 1..12;
set of int: Day = 1..14;
enum Shift = {Early, Late, Night, Off};
array[Shift] of int: hours = [8, 7, 10, 0];
array[Shift] of int: needed = [3, 3, 2, 0];
array[int, 1..2] of int: may_follow = [| 1, 1 | 1, 2 | 1, 3 | 1, 4 | 2, 2 | 2, 3 | 2, 4 | 3, 3 | 3, 4 | 4, 1 | 4, 2 | 4, 3 | 4, 4 |];

function Shift: wish(int: w, int: n, int: d) = to_enum(Shift, 1 + (3 * w + 5 * n + d * n) mod 4);

array[Ward, Nurse, Day] of var Shift: shift;
array[Ward, Nurse] of var 56..96: worked;

predicate rests_after_nights(array[Day] of var Shift: own) =
  forall(d in Day where d + 2 in Day)(own[d] = Night /\ own[d + 1] = Night -> own[d + 2] = Off);

constraint forall(w in Ward, d in Day, s in Shift where s != Off)(count(shift[w, .., d], s) >= needed[s]);
constraint forall(w in Ward, n in Nurse)(
  rests_after_nights(shift[w, n, ..]) /\
  worked[w, n] = sum(d in Day)(hours[shift[w, n, d]]) /\
  forall(d in 1..9)(exists(later in d..d + 5)(shift[w, n, later] = Off)) /\
  forall(d in {6, 13})(table([shift[w, n, d], shift[w, n, d + 1]], may_follow))
);

solve minimize sum(w in Ward)(
  max(worked[w, ..]) - min(worked[w, ..]) + sum(n in Nurse, d in Day where (n + d) mod 3 = 0)(shift[w, n, d] != wish(w, n, d))
);
