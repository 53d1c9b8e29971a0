% Optional values. An absent operand is the operator's identity, where it has one on that side;
% the weak operators (~) give an absent result instead.

predicate occurs(any $T: x);
predicate absent(any $T: x);
function var $T: deopt(var opt $T: x);
function var set of $$E: deopt(var set of $$E: x);
function array[$X] of var $T: deopt(array[$X] of var opt $T: x);
test had_zero(var opt $$E: x);
test had_zero(array[int] of var opt $$E: x);
% The value of `x` where it occurs, and elsewhere some value.
function var $T: mzn_value(var opt $T: x, $T: example);
function var opt $T: mzn_optional(var bool: present, var $T: value);

function var int: '+'(var opt int: x, var opt int: y) = (x default 0) + (y default 0);
function var opt int: '+'(var opt int: x) = x;
function var opt int: '-'(var opt int: x) = mzn_optional(occurs(x), -mzn_value(x, 0));
function var int: '-'(var int: x, var opt int: y) = x - (y default 0);
function var opt int: '-'(var opt int: x, var opt int: y) = mzn_optional(occurs(x), mzn_value(x, 0) - (y default 0));
function var int: '*'(var opt int: x, var opt int: y) = (x default 1) * (y default 1);
function var opt int: 'div'(var opt int: x, var opt int: y) =
  if occurs(x) then deopt(x) div (y default 1) else <> endif;
function var opt int: '~+'(var opt int: x, var opt int: y) =
  mzn_optional(occurs(x) /\ occurs(y), mzn_value(x, 0) + mzn_value(y, 0));
function var opt int: '~-'(var opt int: x, var opt int: y) =
  mzn_optional(occurs(x) /\ occurs(y), mzn_value(x, 0) - mzn_value(y, 0));
function var opt int: '~*'(var opt int: x, var opt int: y) =
  mzn_optional(occurs(x) /\ occurs(y), mzn_value(x, 0) * mzn_value(y, 0));
function var opt int: '~div'(var opt int: x, var opt int: y) =
  if occurs(x) /\ occurs(y) then deopt(x) div deopt(y) else <> endif;

function var float: '+'(var opt float: x, var opt float: y) = (x default 0.0) + (y default 0.0);
function var opt float: '+'(var opt float: x) = x;
function var opt float: '-'(var opt float: x) = mzn_optional(occurs(x), -mzn_value(x, 0.0));
function var float: '-'(var float: x, var opt float: y) = x - (y default 0.0);
function var opt float: '-'(var opt float: x, var opt float: y) = mzn_optional(occurs(x), mzn_value(x, 0.0) - (y default 0.0));
function var float: '*'(var opt float: x, var opt float: y) = (x default 1.0) * (y default 1.0);
function var opt float: '/'(var opt float: x, var opt float: y) =
  if occurs(x) then deopt(x) / (y default 1.0) else <> endif;
function var opt float: '~+'(var opt float: x, var opt float: y) =
  mzn_optional(occurs(x) /\ occurs(y), mzn_value(x, 0.0) + mzn_value(y, 0.0));
function var opt float: '~-'(var opt float: x, var opt float: y) =
  mzn_optional(occurs(x) /\ occurs(y), mzn_value(x, 0.0) - mzn_value(y, 0.0));
function var opt float: '~*'(var opt float: x, var opt float: y) =
  mzn_optional(occurs(x) /\ occurs(y), mzn_value(x, 0.0) * mzn_value(y, 0.0));
function var opt float: '~/'(var opt float: x, var opt float: y) =
  if occurs(x) /\ occurs(y) then deopt(x) / deopt(y) else <> endif;

function var opt int: 'mod'(var opt int: x, var opt int: y) =
  if occurs(x) /\ occurs(y) then deopt(x) mod deopt(y) else <> endif;

predicate '~='(var opt $T: x, var opt $T: y) = if occurs(x) /\ occurs(y) then deopt(x) = deopt(y) endif;
predicate '~!='(var opt $T: x, var opt $T: y) = if occurs(x) /\ occurs(y) then deopt(x) != deopt(y) endif;

function var opt bool: 'not'(var opt bool: x) = mzn_optional(occurs(x), not mzn_value(x, false));
predicate '/\'(var opt bool: x, var opt bool: y) = (x default true) /\ (y default true);
predicate '\/'(var opt bool: x, var opt bool: y) = (x default false) \/ (y default false);
predicate '->'(var opt bool: x, var opt bool: y) = (x default false) -> (y default true);
predicate '<-'(var opt bool: x, var opt bool: y) = (y default false) -> (x default true);
predicate '<->'(var opt bool: x, var opt bool: y) = x ~= y;
predicate 'xor'(var opt bool: x, var opt bool: y) = (x default false) xor (y default false);

predicate float_dom(var opt float: x, array[int] of float: as) = absent(x) \/ float_dom(deopt(x), as);
