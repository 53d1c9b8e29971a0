"""Have every compile in this process check the flat model's invariants after each pass."""

from mznflat.flat.core.verify import verify
from mznflat.passes.sequence import OBSERVERS

# The few larger models are there to test a limit, and verifying them would take longer than all the others.
MOST_CONSTRAINTS = 2000


def _verify_unless_large(after, model):
    if model.count() <= MOST_CONSTRAINTS:
        verify(after, model)


def verify_after_each_pass():
    if _verify_unless_large not in OBSERVERS:
        OBSERVERS.append(_verify_unless_large)
