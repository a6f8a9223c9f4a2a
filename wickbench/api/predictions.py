"""The part of `Database` that recommends methods and applies them."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wickbench.api.run_cache import LatestRunCache, check_selection
from wickbench.properties.recommendations import COLUMNS
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import ALL, CLASSES, PROPERTIES, TIERS, UNSERVED

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike


class Predictions(LatestRunCache):
    def recommend(
        self,
        fluid: str | None = None,
        *,
        property: str | None = None,
        fluid_class: str | None = None,
        band: str | None = None,
        inputs: str | None = None,
    ) -> pd.DataFrame:
        """The method to use for each property and tier: by class, or for one fluid's family."""
        import pandas as pd

        records = self.recommendation_records(
            fluid, property=property, fluid_class=fluid_class, band=band, inputs=inputs
        )
        return pd.DataFrame(records, columns=COLUMNS)

    def predict(
        self,
        fluid: str,
        property: str,
        temperature: ArrayLike,
        *,
        method: str | None = None,
        inputs: str | None = None,
        constants: Mapping[str, float] | None = None,
        known: tuple[float, float] | None = None,
    ) -> pd.DataFrame:
        """A row for each temperature. Where there is no answer, `value` is NaN and `note` says why.

        `constants` describe a fluid of your own, and `known` is one temperature and value of the property.
        """
        return self._predictor(method, inputs).one(fluid, property, temperature, constants, known)

    def predict_batch(
        self, queries: pd.DataFrame | str | Path, *, method: str | None = None, inputs: str | None = None
    ) -> pd.DataFrame:
        """`predict` for each row of a table or CSV file of fluid, property and temperature_K, in order."""
        from wickbench.ingest.tables.queries import read

        table = read(Path(queries)) if isinstance(queries, str | Path) else queries
        return self._predictor(method, inputs).batch(table)

    def liquid_range(self, fluid: str) -> tuple[float, float]:
        """From the melting point, or 0.4 Tc where that is not known, to 0.95 Tc."""
        found = self._fluid(fluid)
        critical, melting = found.constants.critical_temperature, found.constants.melting_temperature
        if found.fluid_class is None:
            raise WickbenchError(f"{found.name}: {UNSERVED}")
        if not critical > 0:
            raise WickbenchError(f"the critical temperature of {found.name} is not known")
        if melting >= 0.95 * critical:
            raise WickbenchError(f"by its constants, {found.name} has no liquid range")
        return melting if melting > 0 else 0.4 * critical, 0.95 * critical

    def property_table(
        self, fluid: str, temperature: ArrayLike, *, inputs: str | None = None
    ) -> pd.DataFrame:
        """`predict` for every property."""
        import pandas as pd

        predictor = self._predictor(None, inputs)
        return pd.concat([predictor.one(fluid, name, temperature) for name in PROPERTIES], ignore_index=True)

    def merit(self, fluid: str, temperature: ArrayLike, *, inputs: str | None = None) -> pd.DataFrame:
        """Liquid and vapor merit numbers, the loop's vapor figure and sigma over rho, with intervals."""
        from wickbench.correlations.merit import EXPONENTS
        from wickbench.properties import merit

        predictor = self._predictor(None, inputs)
        needed = {name for exponents in EXPONENTS.values() for name in exponents}
        answers = {name: predictor.one(fluid, name, temperature) for name in needed}
        return merit.figures(answers, predictor.calibration.correlation)

    def recommendation_records(
        self,
        fluid: str | None = None,
        *,
        property: str | None = None,
        fluid_class: str | None = None,
        band: str | None = None,
        inputs: str | None = None,
    ) -> list[dict[str, Any]]:
        """`recommend` as plain records, which is faster where pandas is not loaded yet."""
        check_selection(property, fluid_class, band)
        require_choice("tier of inputs", inputs, TIERS)
        classes, family = (fluid_class,) if fluid_class else CLASSES, ALL
        if fluid is not None:
            found = self._fluid(fluid)
            if found.fluid_class is None:
                raise WickbenchError(f"{found.name}: {UNSERVED}")
            if fluid_class not in (None, found.fluid_class):
                raise WickbenchError(f"{found.name} is {found.fluid_class}, not {fluid_class}")
            # Families have too few fluids to be split by band as well.
            classes, family = (found.fluid_class,), found.constants.family if band in (None, ALL) else ALL
        stored = self._recommendations()
        return [
            {column: record[column] for column in COLUMNS}
            for name in ([property] if property else PROPERTIES)
            for group in classes
            for tier in ([inputs] if inputs else TIERS)
            if (record := stored.find(name, tier, group, family, band or ALL))
        ]
