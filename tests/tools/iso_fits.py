"""Prints every class and range of sizes that isofits has: class, least and greatest size, deviations."""

import importlib

tables = importlib.import_module("data")
isofits = importlib.import_module("isofits")

for body, table in [("hole", tables.hole_data), ("shaft", tables.shaft_data)]:
    for name in list(table)[2:]:
        for over, up_to in zip(table["over"], table["inc."], strict=True):
            upper, lower = isofits.isotol(body, float(up_to), name, "both")
            print(name, over, up_to, lower, upper)
