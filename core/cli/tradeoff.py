"""`sortplan tradeoff`."""

from argparse import Namespace

from . import plan


def run(arguments: Namespace) -> int:
    not_offered = dict.fromkeys(("max_workers", "max_changes", "max_cost", "protect"))
    return plan.run(Namespace(**vars(arguments), approach="tradeoff", **not_offered))
