"""Coulson's (2018) electronics and permafrost cases: python examples/composite_cases.py"""

from pathlib import Path

import wickbench

# The device, its metal, the plastic for its adiabatic wall, its vapor temperature and its tilt.
CASES = (("electronics", "copper", "abs", 333.15, 0), ("permafrost", "iron", "pvc", 268.15, 90))

studies = wickbench.Database().studies()
for case, metal, plastic, kelvin, tilt in CASES:
    rows = studies.composites(Path(__file__).with_name(f"{case}.toml"), kelvin, tilt=tilt)
    rows = rows.set_index("material").loc[[metal, plastic], ["q_W", "mass_kg", "wall_mass_kg", "cost_USD"]]
    rows.loc["change, %"] = 100 * (rows.loc[plastic] / rows.loc[metal] - 1)
    print(case, rows.to_string(float_format="{:.4g}".format), sep="\n")
