"""`sortplan tradeoff`."""

from argparse import Namespace

from . import plan


def run(arguments: Namespace) -> int:
    return plan.run(
        Namespace(**vars(arguments), approach="tradeoff", max_workers=None, max_changes=None, protect=None)
    )
