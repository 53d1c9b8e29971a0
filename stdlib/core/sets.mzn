% Sets.

function var int: card(var set of int: x);
function int: card(set of $T: x);
function array[int] of $$E: set_to_ranges(set of $$E: S);
function array[int] of float: set_to_ranges(set of float: S);

function any $T: mzn_union(array[$X] of any $T: x, any $T: empty);
function var set of $$E: array_union(array[$X] of var set of $$E: x) = mzn_union(x, {});
function set of $T: array_union(array[$X] of set of $T: x) = mzn_union(x, {});
function var set of $$E: array_intersect(array[$X] of var set of $$E: x);
function set of $T: array_intersect(array[$X] of set of $T: x);

function set of $T: array2set(array[$X] of opt $T: x);
function var set of $$E: array2set(array[$X] of var opt $$E: x) :: promise_total =
  if is_fixed(x) then array2set(fix(x))
  else
    let {
      constraint assert(forall(v in x)(has_bounds(v)), "a set of variables needs bounds on each of them");
      var set of dom_array(x): members;
      constraint forall(v in x)(occurs(v) -> mzn_value(enum2int(v), 0) in members);
      constraint forall(m in ub(members))(m in members -> exists(v in x where m in dom(v))(v = m));
    } in members
  endif;

function var set of int: mzn_range_of_variables(var int: low, var int: high) :: promise_total =
  if is_fixed(low) /\ is_fixed(high) then fix(low)..fix(high)
  else
    let {
      constraint assert(lb(low) > -infinity /\ ub(high) < infinity, "a range with variable ends needs bounds on them");
      var set of lb(low)..ub(high): members;
      constraint forall(m in ub(members))(m in members <-> low <= m /\ m <= high);
    } in members
  endif;

function set of float: mzn_open_float_range(float: low, float: high, string: operator) =
  low..high diff (if operator = "..<" then {} else {low} endif union if operator = "<.." then {} else {high} endif);
