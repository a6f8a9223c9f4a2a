"""Filling a new database with the built-in data, and bringing that of an earlier release up to date."""

from dataclasses import replace

from sqlalchemy import Connection, insert, select

from wickbench.correlations.metals.catalogue import PUBLICATIONS
from wickbench.db import fluids, pipes, schema
from wickbench.fluids import molecule
from wickbench.fluids.fluid import Fluid
from wickbench.fluids.identity import Identity
from wickbench.fluids.names import NAMES, STRUCTURES
from wickbench.ingest.builtin import (
    catalogue,
    editions,
    handbooks,
    products,
    reference_equations,
    set_samples,
    thesis_pipes,
)
from wickbench.support import workers
from wickbench.support.progress import track


def _identity(fluid: Fluid) -> Identity:
    cas = fluid.cas or next(
        (cas for cas, (key, _) in STRUCTURES.items() if key == fluid.constants.inchikey), None
    )
    name = NAMES.get(cas or "", [fluid.name])[0]
    return Identity(fluid.constants.inchikey, name, cas, fluid.smiles)


def _add_metal_sources(connection: Connection) -> None:
    """The metals' equations have no points, but their curves cite them."""
    stored = set(connection.scalars(select(schema.sources.c.key)))
    for publication in PUBLICATIONS.values():
        if publication.title not in stored:
            row = {
                "key": publication.title,
                "citation": publication.citation,
                "terms": "Published coefficients",
            }
            connection.execute(insert(schema.sources), row)


def fill(connection: Connection) -> None:
    """Add whatever is missing, and renew whatever has changed. A stored device stays as it is."""
    earlier_fluids = set(connection.scalars(select(schema.fluids.c.id)))
    to_screen = catalogue.identities()  # first, as it loads its tables while the workers load CoolProp
    datasets = reference_equations.datasets() + handbooks.datasets() + products.datasets()
    with workers.pool() as pool:  # they have CoolProp loaded
        references = pool.submit(reference_equations.constants).result()
        aliases = pool.submit(reference_equations.aliases).result()
    molecule.describe_ahead([each.smiles for each in to_screen])
    editions.store_current(connection, datasets)
    fluids.add(connection, track(to_screen, "Adding fluids to screen"))
    outdated = {
        fluid.id: _identity(fluid)
        for fluid in fluids.load(connection).values()
        if fluid.id in earlier_fluids or fluid.constants.inchikey in references
    }
    fluids.describe_again(connection, outdated, references)
    known = [each for each in outdated.values() if each.inchikey in aliases]
    fluids.add(connection, [replace(each, aliases=aliases[each.inchikey]) for each in known])
    _add_metal_sources(connection)
    set_samples.renew(connection)
    stored_devices = pipes.definitions(connection)
    pipes.add_devices(
        connection, [each for each in thesis_pipes.devices() if each["name"] not in stored_devices]
    )
    pipes.add_runs(connection, thesis_pipes.runs())
