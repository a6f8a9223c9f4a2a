"""The names that the database, the API and the command line share."""

# Every property is at saturation, except vapor viscosity, which is that of the dilute gas.
UNITS = {
    "vapor_pressure": "Pa",
    "latent_heat": "J/kg",
    "liquid_density": "kg/m3",
    "vapor_density": "kg/m3",
    "surface_tension": "N/m",
    "liquid_viscosity": "Pa s",
    "vapor_viscosity": "Pa s",
    "liquid_conductivity": "W/(m K)",
    "liquid_heat_capacity": "J/(kg K)",
}
PROPERTIES = tuple(UNITS)
# The constants that a user may give for a fluid.
CONSTANT_UNITS = {
    "molar_mass": "kg/mol",
    "critical_temperature": "K",
    "critical_pressure": "Pa",
    "critical_volume": "m**3/mol",
    "acentric_factor": "",
    "boiling_temperature": "K",
    "melting_temperature": "K",
    "dipole_moment": "debye",
}

# Best first. Calculated values score nothing.
SCORED_EVIDENCE = ("measured", "handbook", "reference")
EVIDENCE = (*SCORED_EVIDENCE, "calculated")

TIERS = ("constants", "one-point", "fitted")
CLASSES = ("polar-inorganic", "polar-organic", "nonpolar")
ALL = "all"

# Bands of reduced temperature, T/Tc.
BAND_EDGES = (0.5, 0.7, 0.9)
BANDS = ("0-0.5", "0.5-0.7", "0.7-0.9", "0.9-1")

# Up to this pressure [Pa] a liquid counts as saturated and a gas as dilute.
LOW_PRESSURE = 200e3

# A recommendation that rests on fewer fluids falls back to the wider group.
MIN_FLUIDS = 5
UNSERVED = "metals and salts are outside every corresponding-states method"

# A pipe held a power, failed at it, or had its limit found there.
OUTCOMES = ("held", "failed", "limit")
UNSTEADY = "unsteady"  # a step of a log that gives no point
# A rig's copper rod, and its parasitic loss.
CALIBRATIONS = ("rod", "loss")
BEND_PLANES = ("horizontal", "vertical")
ZERO_CELSIUS = 273.15

# Each may do all that the ones before it may.
ROLES = ("visitor", "contributor", "curator")
UPLOAD_STATES = ("pending", "accepted", "rejected", "retracted")
TEMPLATES = ("properties", "properties-wide", "steady", "calibration", "device")
MAX_FILE_BYTES = 512 * 2**20
