"""What CP-SAT can take, which both its record and its adapter read."""

from __future__ import annotations

from mznflat.targets.capabilities import Capabilities

# The limit of a variable, and of a sum.
LARGEST = 2**62 - 1
WIDEST_FOR_MEDIAN = 1000
VARIABLE_CHOICES = {
    "input_order": "CHOOSE_FIRST",
    "first_fail": "CHOOSE_MIN_DOMAIN_SIZE",
    "anti_first_fail": "CHOOSE_MAX_DOMAIN_SIZE",
    "smallest": "CHOOSE_LOWEST_MIN",
    "largest": "CHOOSE_HIGHEST_MAX",
}
VALUE_CHOICES = {
    "indomain": "SELECT_MIN_VALUE",
    "indomain_min": "SELECT_MIN_VALUE",
    "indomain_max": "SELECT_MAX_VALUE",
    "indomain_median": "SELECT_MEDIAN_VALUE",
    "indomain_split": "SELECT_LOWER_HALF",
    "indomain_reverse_split": "SELECT_UPPER_HALF",
    "indomain_split_random": "SELECT_RANDOM_HALF",
}
NEAREST_CHOICES = {
    "smallest_largest": "smallest",
    "largest_smallest": "largest",
    "indomain_middle": "indomain_median",
    "indomain_random": "indomain_split_random",
    "indomain_interval": "indomain_split",
    "outdomain_min": "indomain_max",
    "outdomain_max": "indomain_min",
    "outdomain_median": "indomain_split",
    "outdomain_random": "indomain_split_random",
}
CAPABILITIES = Capabilities(
    solver="CP-SAT",
    floats=False,
    sets=False,
    largest_wide=LARGEST,
    signed_division=True,
    widest_for_median=WIDEST_FOR_MEDIAN,
    searches={
        **dict.fromkeys(["int_search", "bool_search"], 4),
        **dict.fromkeys(["warm_start_int", "warm_start_bool"], 2),
        **dict.fromkeys(["seq_search", "warm_start_array"], 1),
    },
    variable_choices=VARIABLE_CHOICES,
    value_choices=VALUE_CHOICES,
    nearest_choices=NEAREST_CHOICES,
)
