/**
  What a neuron of `neural_net` makes of its weighted input `v`: `NT_RELU` gives `max(0, v)`, `NT_STEP` gives 1 if
  `v >= 0` and otherwise 0, `NT_LINEAR` gives `v`, and `NT_SOFTPLUS` gives `ln(1 + exp(v))`.
*/
enum NEURON_TYPE = {NT_RELU, NT_STEP, NT_LINEAR, NT_SOFTPLUS};

/**
  A neural network turns `inputs` into `outputs`. Its nodes are the indices of `bias`. Node `input_id[i]` has the
  value `inputs[i]`, and node `output_id[i]` has the value `outputs[i]`.

  The edges into node `n` run from `first_edge[n]` to just before the first edge of the next node. Edge `e` carries
  the value of node `edge_parent[e]` times `edge_weight[e]`. A node that is not an input adds up its edges and
  `bias[n]`, and applies `neuron_type` to the sum. A network with a cycle is accepted only in root context.
*/
predicate neural_net(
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
  assert(index_set(inputs) = index_set(input_id), "neural_net: inputs and input_id must have the same index set") /\
  assert(index_set(outputs) = index_set(output_id), "neural_net: outputs and output_id must have the same index set") /\
  assert(index_set(bias) = index_set(first_edge), "neural_net: bias and first_edge must have the same index set") /\
  assert(
    index_set(edge_weight) = index_set(edge_parent),
    "neural_net: edge_weight and edge_parent must have the same index set"
  ) /\
  forall(node in input_id ++ output_id ++ edge_parent)(
    assert(node in index_set(bias), "neural_net: \(node) is not a node, as it is not an index of bias")
  ) /\
  forall(node in index_set(bias))(
    assert(
      mzn_edges_into(node, first_edge, index_set(edge_parent)) subset index_set(edge_parent),
      "neural_net: first_edge gives node \(node) an edge that is not an index of edge_parent"
    )
  ) /\
  fzn_neural_net(inputs, input_id, outputs, output_id, bias, edge_weight, edge_parent, first_edge, neuron_type);

/** `neural_net` with neurons of the type `NT_RELU`. */
predicate neural_net(
  array[int] of var float: inputs,
  array[int] of int: input_id,
  array[int] of var float: outputs,
  array[int] of int: output_id,
  array[int] of float: bias,
  array[int] of float: edge_weight,
  array[int] of int: edge_parent,
  array[int] of int: first_edge
) = neural_net(inputs, input_id, outputs, output_id, bias, edge_weight, edge_parent, first_edge, NT_RELU);

function set of int: mzn_edges_into(int: node, array[int] of int: first_edge, set of int: edges) =
  if node < max(index_set(first_edge)) then first_edge[node]..first_edge[node + 1] - 1
  elseif card(edges) > 0 then first_edge[node]..max(edges)
  else {}
  endif;
