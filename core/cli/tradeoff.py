"""`sortplan tradeoff`."""

from argparse import Namespace

from ..domain.plan import Approach
from .plan import plan_and_show


def run(arguments: Namespace) -> int:
    return plan_and_show(arguments, (Approach.TRADEOFF,))
