% What the bin packing constraints share. An item that is not optional is one that always occurs.

test mzn_check_items(string: caller, set of int: items, array[int] of int: weight) =
  assert(index_set(weight) = items, "\(caller): bin and weight must have the same index set") /\
  assert(forall(w in weight)(w >= 0), "\(caller): a weight must not be negative");

function var int: mzn_load_of(int: b, array[int] of var int: bin, array[int] of int: weight) =
  sum(i in index_set(bin) where weight[i] > 0)(weight[i] * bool2int(bin[i] = b));

function var int: mzn_optional_load_of(int: b, array[int] of var opt int: bin, array[int] of int: weight) =
  sum(i in index_set(bin) where weight[i] > 0)(weight[i] * bool2int(bin[i] = b));

predicate mzn_absent_or_in(array[int] of var opt int: bin, set of int: bins) =
  forall(b in bin)(absent(b) \/ deopt(b) in bins);

% Whether checking every possible bin is affordable, next to checking the bin of every item.
test mzn_few_bins(array[int] of var int: bin) =
  if forall(b in bin)(has_bounds(b)) then card(dom_array(bin)) <= 4 * length(bin) else false endif;

% Each item answers for itself and the later items in its bin, so the first answers for them all.
predicate mzn_bin_packing_by_item(
  int: capacity,
  array[int] of var int: bin,
  array[int] of var bool: packed,
  array[int] of int: weight
) =
  forall(i in index_set(bin) where weight[i] > 0)(
    weight[i] * bool2int(packed[i]) +
    sum(j in index_set(bin) where j > i /\ weight[j] > 0)(weight[j] * bool2int(packed[j] /\ bin[i] = bin[j]))
    <= capacity
  );
