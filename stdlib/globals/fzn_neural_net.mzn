% Each node is defined from its parents, which gives it bounds and makes the constraint right in every context.
% Only a cycle needs free variables.
predicate fzn_neural_net(
  array[int] of var float: inputs,
  array[int] of int: input_id,
  array[int] of var float: outputs,
  array[int] of int: output_id,
  array[int] of float: bias,
  array[int] of float: edge_weight,
  array[int] of int: edge_parent,
  array[int] of int: first_edge,
  NEURON_TYPE: neuron_type
) =
  let {
    set of int: nodes = index_set(bias);
    set of int: given = array2set(input_id);
    set of int: neurons = nodes diff given;
    array[int] of set of int: edges =
      array1d(nodes, [mzn_edges_into(node, first_edge, index_set(edge_parent)) | node in nodes]);
    array[int] of var float: seeded = array1d(nodes, [
      if node in given then inputs[min(i in index_set(inputs) where input_id[i] = node)(i)] else 0.0 endif
    | node in nodes]);
    array[int] of var float: value =
      if mzn_feeds_forward(neurons, edges, edge_parent) then
        mzn_feed_forward(seeded, neurons, edges, bias, edge_weight, edge_parent, neuron_type)
      elseif mzn_in_root_context(true) then
        let {
          array[nodes] of var float: free;
          constraint forall(node in neurons)(
            free[node] = mzn_neuron(free, edges[node], bias[node], edge_weight, edge_parent, neuron_type)
          );
        } in free
      else
        assert(false, "neural_net: a network with a cycle cannot be negated or made conditional", seeded)
      endif;
  } in
    forall(i in index_set(inputs))(value[input_id[i]] = inputs[i]) /\
    forall(i in index_set(outputs))(value[output_id[i]] = outputs[i]);

function var float: mzn_neuron(
  array[int] of var float: value,
  set of int: edges,
  float: bias,
  array[int] of float: edge_weight,
  array[int] of int: edge_parent,
  NEURON_TYPE: neuron_type
) =
  let {
    var float: total = bias + sum(e in edges)(edge_weight[e] * value[edge_parent[e]]);
  } in
    if neuron_type = NT_RELU then max(0.0, total)
    elseif neuron_type = NT_STEP then int2float(bool2int(total >= 0.0))
    elseif neuron_type = NT_LINEAR then total
    else ln(1.0 + exp(total))
    endif;

% The `pending` nodes that have no pending parent.
function set of int: mzn_next_layer(
  set of int: pending,
  array[int] of set of int: edges,
  array[int] of int: edge_parent
) = {node | node in pending where forall(e in edges[node])(not (edge_parent[e] in pending))};

test mzn_feeds_forward(set of int: pending, array[int] of set of int: edges, array[int] of int: edge_parent) =
  let {
    set of int: layer = mzn_next_layer(pending, edges, edge_parent);
  } in if card(layer) = 0 then card(pending) = 0 else mzn_feeds_forward(pending diff layer, edges, edge_parent) endif;

% `value`, with the `pending` nodes filled in a layer at a time.
function array[int] of var float: mzn_feed_forward(
  array[int] of var float: value,
  set of int: pending,
  array[int] of set of int: edges,
  array[int] of float: bias,
  array[int] of float: edge_weight,
  array[int] of int: edge_parent,
  NEURON_TYPE: neuron_type
) =
  if card(pending) = 0 then
    value
  else
    let {
      set of int: layer = mzn_next_layer(pending, edges, edge_parent);
      array[int] of var float: extended = array1d(index_set(value), [
        if node in layer then
          mzn_neuron(value, edges[node], bias[node], edge_weight, edge_parent, neuron_type)
        else
          value[node]
        endif
      | node in index_set(value)]);
    } in mzn_feed_forward(extended, pending diff layer, edges, bias, edge_weight, edge_parent, neuron_type)
  endif;
