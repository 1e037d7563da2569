"""Pictures of a search. Each function but `page` and `animation` returns a matplotlib Figure.

A view with more to say is a short row of pictures, and `picture` picks one. Every view takes:

size : number or (number, number), optional
    In inches: a width, such as 3.4 for one column, or a width and a height. The figure is laid out anew for that
    size, in type of 8 points.

The views of many runs, all but `finding`, also take:

title : bool or str
    False leaves out the title and the sentence, and a text replaces the title.
ax : matplotlib Axes, optional
    Draw into these axes, in their style, and return their figure.
"""

from wclique.views.families.cover import attempts, elimination, three_problems, two_heaps
from wclique.views.families.ewclique import three_parts
from wclique.views.families.local import move
from wclique.views.families.recoloring import coloring, node_visit
from wclique.views.families.reductions import reductions
from wclique.views.search.alpha_cutoff import alpha_cutoff
from wclique.views.search.comparison import comparison
from wclique.views.search.graph import auction, graph
from wclique.views.search.ordering import ordering
from wclique.views.search.page import page
from wclique.views.search.pruning import pruning
from wclique.views.search.search_tree import animation, search_profile, search_tree
from wclique.views.search.step import node_bound, step
from wclique.views.search.tables import tables
from wclique.views.sweeps.curves import growth, lines, ranking
from wclique.views.sweeps.finding import finding
from wclique.views.sweeps.grids import best_method, heat_map
from wclique.views.sweeps.profiles import cactus, growth_rate, performance_profile, time_split
from wclique.views.toolkit.picture import Picture

__all__ = [
    "Picture",
    "alpha_cutoff",
    "animation",
    "attempts",
    "auction",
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
    "node_visit",
    "ordering",
    "page",
    "performance_profile",
    "pruning",
    "ranking",
    "reductions",
    "search_profile",
    "search_tree",
    "step",
    "tables",
    "three_parts",
    "three_problems",
    "time_split",
    "two_heaps",
]
