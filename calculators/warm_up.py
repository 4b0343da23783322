"""Does the slow first-time work before a client can be kept waiting by it."""

import gc
from importlib import import_module

from calculators import registry
from calculators.engine.power import dispatch


def warm_up() -> None:
    registry.get("system")
    dispatch.warm_up()
    import_module("calculators.reports.drawing")
    # What the libraries made will live for ever; left in, each full collection would walk them mid-request.
    gc.freeze()
