"""The kernel's tuned numbers. They affect speed and the quality of unproven layouts, never what a proof says."""

from typing import NamedTuple


class BranchingParameters(NamedTuple):
    """Strong branching. A breadth is how many conflicts are tried: by price, by size and by history."""

    proof_breadth: tuple[int, int, int] = (5, 8, 7)
    neighbourhood_breadth: tuple[int, int, int] = (1, 1, 2)
    legalising_breadth: tuple[int, int, int] = (0, 1, 1)
    long_item: float = 2.0  # metres by which an item's half sides differ, past which it is rotated before all else
    long_in_proof: float = 1.5  # likewise in a proof, in sides of a typical item
    oblong: float = 0.14  # and past which its rotation competes with the overlaps
    mirror_patience: int = 3  # sideways separations after which a last mirror is traded for the order of equal trains
    widest_gap: float = 0.16  # gains are measured against the gap to the cutoff, at most this share of the bound
    network_credit: float = 0.08  # for cost that moves from the additive bound into the network
    rotation_weight: tuple[float, float] = (2.0, 3.3)  # on the work that a rotation leaves: as a rule, and in a proof
    side_weight: float = 1.8  # likewise, on a side of the land or of a section in a proof
    good_score: float = 0.075  # work that is left, below which no other conflict is tried
    least_work: float = 0.06  # the share of the gap that any live child is taken to leave
    many_sides: int = 4  # a section that outgrows its side by more than these is split halfway
    most_matrix_nodes: int = 80  # on one axis; beyond it the distance matrix costs more than it saves


class NeighbourhoodParameters(NamedTuple):
    """Large-neighbourhood search. Distances are in sides of a typical item."""

    step_work: int = 400_000  # for the tree of one neighbourhood
    polish_divisor: int = 5  # once a tree has a solution, it goes on for that work divided by this
    watch_margin: float = 0.5  # still shapes this near to a moving one are watched from the start
    touching: float = 0.01  # metres within which a pair is held before the network is built
    near_wall_factor: float = 20.0  # on the price of what no larger land mends: an offset, or an unmovable near wall
    most_loose: int = 5
    loose_skew: float = 1.5  # above 1, few loose items are likelier than many
    floor_distance: float = 0.5  # of items a floor apart
    nearness_noise: float = 0.3  # added to each distance before it is scaled at random
    items_per_seed_draw: int = 8  # in looking for an item that overhangs a wall
    swap_candidates: int = 4
    jump_reach: float = 1.5  # times the two items' half sizes
    cluster_sizes: int = 6  # from 2 items up
    largest_branch: int = 30
    whole_branch: float = 0.7  # and not any connected cluster
    reflect_section: float = 0.6  # the chance that a freed section is mirrored or transposed
    release_section: float = 0.15  # the chance that an item's section may leave its neighbours
    build_tower: float = 0.3  # the chance that a section of one floor may take more
    most_sections: int = 3
    fewest_sliders: int = 3
    more_sliders: int = 10
    more_sliders_with_sections: int = 28
    small_section: int = 12  # items up to which a section slides whole


class AnnealingParameters(NamedTuple):
    """The annealer's moves. Fractions are chances."""

    stride: float = 1.3  # the longest nudge, in sides of a typical item
    tries: int = 3  # moves of one pick, which share the work of pricing where it stands
    largest_cluster: int = 9
    largest_branch: int = 24
    whole_branch: float = 0.7  # and not any connected cluster
    largest_window: int = 24
    swap_alike: float = 0.7  # and not with a neighbour's neighbour
    swap_candidates: int = 4
    other_section_penalty: float = 100.0  # on the unlikeness of two items
    abut_second_neighbour: float = 0.3
    alignment: tuple[float, float, float] = (0.4, 0.55, 0.7)  # cumulative: centres, one edge, the other edge
    rotate_on_nudge: float = 0.1
    rotate_on_jump: float = 0.4
    mirror_window: float = 0.7  # and not any of the seven motions
    reflect_section: float = 0.7
    swap_any_section: float = 0.6  # and not a connected one
    section_overlap_factor: float = 1.5  # on the price of a square metre
    oversize_slope: float = 3.0  # metres charged for each by which a section passes the longest side


class RebuildingParameters(NamedTuple):
    """Ruin and recreate. Fractions are chances, unless they say otherwise."""

    most_seeds: int = 3  # of which the one with the dearest lines is taken
    most_items: int = 12  # before their branches
    nearby: float = 0.5  # and not only connected ones
    reach: float = 1.6  # in sides of a typical item
    whole_branches: float = 0.6
    branch_share: float = 0.3  # of all items, at most
    largest_branch: float = 300.0
    steady_order: float = 0.25  # added to the random factor on a stack's urge to be next
    foresee: float = 0.6
    most_tries: int = 100  # places of one stack
    noise: float = 0.6  # on their costs, in multiples of the temperature
    least_clearing: float = 0.6  # the share of an overlap that a place must be able to mend


class BlockParameters(NamedTuple):
    """The moves of whole sections. Fractions are chances."""

    odds: tuple[float, ...] = (0.2, 0.55, 0.7, 0.85)  # cumulative: nudge, abut, swap, reshape; the rest move groups
    tries: int = 3
    any_partner: float = 0.4  # and not a connected section
    reshape_on_jump: float = 0.5
    other_variant: float = 0.5
    keep_direction: float = 0.7  # that a reshaped block is long the way that its place is
    align_line: float = 0.4  # and not edges or centres
    largest_group: int = 5
    move_all: float = 0.1
    clash_weight: float = 1.5  # of what a section's own items can dodge


BLOCKS = BlockParameters()
BRANCHING = BranchingParameters()
NEIGHBOURHOOD = NeighbourhoodParameters()
REBUILDING = RebuildingParameters()
ANNEALING = AnnealingParameters()
