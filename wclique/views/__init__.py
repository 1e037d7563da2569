"""Pictures of a search. Each function but `page` returns a matplotlib Figure, and none runs a solver."""

from wclique.views.charts import growth, lines, ranking
from wclique.views.compare import comparison
from wclique.views.cover import coloring
from wclique.views.covers import attempts, elimination, three_problems, two_heaps
from wclique.views.dolls import alpha_cutoff, pruning
from wclique.views.drawing import graph
from wclique.views.edge_bound import three_parts
from wclique.views.findings import finding
from wclique.views.maps import best_method, heat_map
from wclique.views.moves import move
from wclique.views.order import ordering
from wclique.views.page import page
from wclique.views.profiles import cactus, performance_profile
from wclique.views.ranked import node_bound
from wclique.views.stepping import step
from wclique.views.style import Picture
from wclique.views.table import tables
from wclique.views.tree import search_profile, search_tree
from wclique.views.trends import growth_rate, time_split

__all__ = [
    "Picture",
    "alpha_cutoff",
    "attempts",
    "best_method",
    "cactus",
    "coloring",
    "comparison",
    "elimination",
    "finding",
    "graph",
    "growth",
    "growth_rate",
    "heat_map",
    "lines",
    "move",
    "node_bound",
    "ordering",
    "page",
    "performance_profile",
    "pruning",
    "ranking",
    "search_profile",
    "search_tree",
    "step",
    "tables",
    "three_parts",
    "three_problems",
    "time_split",
    "two_heaps",
]
