"""Constraints on the subgraph that two arrays of Booleans select."""

from dataclasses import dataclass
from itertools import pairwise, permutations

from tests.globals.case import Case, array, bools, ints, members


def is_subgraph(nodes, edges):
    return all(tail in nodes and head in nodes for tail, head in edges)


def both_ways(edges):
    return edges + [(head, tail) for tail, head in edges]


def descendants(root, edges):
    found = {root}
    for _ in edges:
        found |= {head for tail, head in edges if tail in found}
    return found


def dreachable(nodes, edges, root):
    return is_subgraph(nodes, edges) and descendants(root, edges) == nodes


def reachable(nodes, edges, root):
    return dreachable(nodes, both_ways(edges), root)


def dconnected(nodes, edges):
    return any(dreachable(nodes, edges, root) for root in nodes)


def connected(nodes, edges):
    return dconnected(nodes, both_ways(edges))


def dag(nodes, edges):
    return is_subgraph(nodes, edges) and not any(tail in descendants(head, edges) for tail, head in edges)


def minimally(holds):
    """A tree reaches its nodes, and needs every one of its edges for that."""

    def tree(nodes, edges, *root):
        fewer = (edges[:e] + edges[e + 1 :] for e in range(len(edges)))
        return holds(nodes, edges, *root) and not any(holds(nodes, rest, *root) for rest in fewer)

    return tree


def simple_path(normalised):
    def path(nodes, edges, source, sink):
        orders = (order for order in permutations(nodes) if order and (order[0], order[-1]) == (source, sink))
        wanted = sorted(map(normalised, edges))
        return any(sorted(map(normalised, pairwise(order))) == wanted for order in orders)

    return path


tree, dtree = minimally(reachable), minimally(dreachable)
path, dpath = simple_path(sorted), simple_path(tuple)


@dataclass(frozen=True)
class Graph:
    name: str
    nodes: range
    edges: list
    first_edge: int = 1

    @property
    def edge_range(self):
        return range(self.first_edge, self.first_edge + len(self.edges))

    @property
    def weights(self):
        return [(1, -1, 2, 0)[e % 4] for e in range(len(self.edges))]

    @property
    def prelude(self):
        columns = {"tails": [e[0] for e in self.edges], "heads": [e[1] for e in self.edges], "weights": self.weights}
        index_set = f"{self.edge_range.start}..{self.edge_range.stop - 1}"
        return "".join(f"array[int] of int: {name} = array1d({index_set}, {row});\n" for name, row in columns.items())


# A loop, parallel edges and a cycle of two.
MULTI = Graph("multigraph", range(1, 4), [(1, 2), (2, 1), (3, 2), (3, 3), (1, 2)])
# A cycle that can stand apart from node -1.
SHIFTED = Graph("shifted", range(-1, 3), [(2, 0), (0, 1), (1, 2), (1, -1)], first_edge=0)
TRIANGLE = Graph("triangle", range(1, 4), [(1, 2), (2, 3), (3, 1)])
SHIFTED_EDGES = Graph("shifted_edges", range(1, 4), TRIANGLE.edges, first_edge=-1)
SHIFTED_PAIR = Graph("shifted_pair", range(2), [(0, 1), (1, 0), (1, 1)], first_edge=3)
SQUARE = Graph("square", range(1, 5), [(4, 3), (3, 2), (2, 1), (4, 1), (2, 4)])
NO_EDGES = Graph("no_edges", range(1, 3), [])
NO_NODES = Graph("no_nodes", range(1, 1), [])


def graph_case(name, meaning, graph, ends=(), *, numbered=False, weighted=False, spanning=False):
    """The first of `ends` also takes a value that is not a node, and so does the last, on the other side."""
    variables = {end: ints(graph.nodes.start - (end == ends[0]), graph.nodes.stop - (end != ends[-1])) for end in ends}
    if not spanning:
        variables["ns"] = array(bools(), graph.nodes)
    variables["es"] = array(bools(), graph.edge_range)
    if weighted:
        variables["total"] = ints(0, 2)
    sizes = [str(len(graph.nodes)), str(len(graph.edges))] if numbered else []
    arguments = [*sizes, "tails", "heads", *(["weights"] if weighted else []), *variables]

    def holds(es, ns=None, total=None, **end_values):
        nodes = set(graph.nodes) if spanning else {n for n, chosen in zip(graph.nodes, ns, strict=True) if chosen}
        edges = [edge for edge, chosen in zip(graph.edges, es, strict=True) if chosen]
        weight = sum(w for w, chosen in zip(graph.weights, es, strict=True) if chosen)
        return meaning(nodes, edges, *(end_values[end] for end in ends)) and total in (None, weight)

    label = f"{name}_{graph.name}" + ("_numbered" if numbered else "")
    return Case(label, f"{name}({', '.join(arguments)})", variables, holds, graph.prelude)


ROOT, ENDS = ("root",), ("source", "sink")
ROOTED = {"reachable": reachable, "dreachable": dreachable, "tree": tree, "dtree": dtree}
ROOTLESS = {"subgraph": is_subgraph, "connected": connected, "dconnected": dconnected, "dag": dag}
PATHS = {"path": path, "dpath": dpath}
SPANNING = [("weighted_spanning_tree", minimally(connected), ()), ("d_weighted_spanning_tree", dtree, ROOT)]

CASES = [
    *(
        graph_case(name, meaning, graph)
        for name, meaning in ROOTLESS.items()
        for graph in (MULTI, SHIFTED, SQUARE, NO_EDGES, NO_NODES)
    ),
    graph_case("subgraph", is_subgraph, TRIANGLE, numbered=True),
    *(
        graph_case(name, meaning, graph, ROOT, numbered=graph is MULTI)
        for name, meaning in ROOTED.items()
        for graph in (MULTI, SHIFTED, NO_EDGES, NO_NODES)
    ),
    *(
        graph_case(name, meaning, graph, ENDS, numbered=graph is TRIANGLE)
        for name, meaning in PATHS.items()
        for graph in (TRIANGLE, SHIFTED_PAIR, NO_EDGES, NO_NODES)
    ),
    *(
        graph_case(f"bounded_{name}", meaning, graph, ENDS, numbered=graph is TRIANGLE, weighted=True)
        for name, meaning in PATHS.items()
        for graph in (TRIANGLE, SHIFTED_PAIR)
    ),
    *(
        graph_case("steiner", minimally(connected), graph, numbered=True, weighted=True)
        for graph in (MULTI, SQUARE, NO_EDGES)
    ),
    *(graph_case("dsteiner", dtree, graph, ROOT, numbered=True, weighted=True) for graph in (TRIANGLE, NO_EDGES)),
    *(
        graph_case(name, meaning, graph, ends, numbered=graph is not SHIFTED_EDGES, weighted=True, spanning=True)
        for name, meaning, ends in SPANNING
        for graph in (MULTI, SQUARE, SHIFTED_EDGES, NO_EDGES)
    ),
    # The degrees of a path do not rule out a separate cycle.
    *(
        Case(
            f"{name}_beside_a_cycle",
            f"{name}(tails, heads, -1, sink, ns, es)",
            {"sink": ints(-1, 2), "ns": array(bools(), SHIFTED.nodes), "es": array(bools(), SHIFTED.edge_range)},
            lambda sink, ns, es, name=name: graph_case(name, PATHS[name], SHIFTED, ENDS).holds(
                es, ns, source=-1, sink=sink
            ),
            SHIFTED.prelude,
        )
        for name in PATHS
    ),
    Case(
        "connected_with_a_certain_node",
        "connected([1, 2], [2, 3], [a, b, true], [e, e])",
        {"a": bools(), "b": bools(), "e": bools()},
        lambda a, b, e: a == b == e,
    ),
    Case(
        "dtree_enum",
        "dtree(array1d(Road, [north, east]), array1d(Road, [east, west]), root, ns, es)",
        {
            "root": members("Town", ("north", "east", "west")),
            "ns": array(bools(), ("Town", 3)),
            "es": array(bools(), ("Road", 2)),
        },
        lambda root, ns, es: dtree(
            {town for town, chosen in zip(("north", "east", "west"), ns, strict=True) if chosen},
            [road for road, chosen in zip((("north", "east"), ("east", "west")), es, strict=True) if chosen],
            root,
        ),
        "enum Town = {north, east, west}; enum Road = {high, low};",
    ),
]

REFUSED = [
    (f"array[1..2] of var bool: ns; array[1..1] of var bool: es; var 0..9: k; constraint {call};", fragment)
    for call, fragment in [
        ("subgraph([1], [3], ns, es)", "subgraph: edge 1 joins 1 and 3"),
        ("dag([0], [1], ns, es)", "dag: edge 1 joins 0 and 1"),
        ("connected([1, 2], [2], ns, es)", "connected: `from` must have"),
        ("dconnected([1], [2, 1], ns, es)", "dconnected: `to` must have"),
        ("reachable(3, 1, [1], [2], k, ns, es)", "reachable: `ns` must have"),
        ("dtree(2, 2, [1], [2], k, ns, es)", "dtree: `es` must have"),
        ("path([1], [3], k, k, ns, es)", "path: edge 1"),
        ("bounded_dpath([1], [2], [1, 1], 1, 2, ns, es, k)", "bounded_dpath: `w` must have"),
        ("steiner(2, 1, [1], [2], [], ns, es, k)", "steiner: `w` must have"),
        ("weighted_spanning_tree([0], [1], [1], es, k)", "weighted_spanning_tree: edge 1"),
        ("d_weighted_spanning_tree(2, 1, [1], [3], [1], 1, es, k)", "d_weighted_spanning_tree: edge 1"),
    ]
]
