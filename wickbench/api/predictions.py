"""The part of `Database` that gives a fluid's properties."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wickbench.api.run_cache import LatestRunCache
from wickbench.db.connection import transaction
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import PROPERTIES, UNSERVED, WORKING_PRESSURES

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

    from wickbench.fluids.fluid import Fluid
    from wickbench.properties.fluid_functions import FluidFunctions


def _require_served(fluid: Fluid) -> None:
    if fluid.fluid_class is None:
        raise WickbenchError(f"{fluid.name}: {UNSERVED}")
    if not fluid.constants.critical_temperature > 0:
        raise WickbenchError(f"the critical temperature of {fluid.name} is not known")


class Predictions(LatestRunCache):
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
        """Give a saturated fluid's property, with its 95% interval.

        Parameters
        ----------
        fluid : str
            A name, refrigerant number, CAS number or InChIKey.
        property : str
            One of the nine properties, such as `liquid_viscosity`.
        temperature : array_like
            Saturation temperatures [K].
        method : str, optional
            A method that `wickbench.methods` lists. By default, `evaluated`.
        inputs : {"constants", "one-point", "fitted"}, optional
            Use only methods of this tier.
        constants : dict, optional
            The constants of a fluid of your own in SI, such as `critical_temperature` and `molar_mass`
            [kg/mol]. `fluid` is then only its name.
        known : tuple of float, optional
            One known temperature [K] and value, to anchor a one-point method.

        Returns
        -------
        DataFrame
            A row for each `temperature_K`: the `fluid` and `property`, the `value` from `low` to `high` in
            `unit`, the `method` and its tier of `inputs`, and a `note`. `low` and `high` bound the true
            value, and `measurement_low` and `measurement_high` a new paper's value. `sources` lists what an
            evaluated value rests on, with the weights. Where there is no answer, `value` is NaN and `note`
            says why. An evaluated value is `extrapolated` beyond the temperatures of the fluid's data,
            `unmeasured_metal` for a liquid metal without a measured point, and `one_isomer` where one isomer
            stands for a product that holds several.

        Examples
        --------
        >>> viscosity = database.predict("water", "liquid_viscosity", [300, 350])
        """
        import pandas as pd

        predictor = self._predictor(method, inputs)
        return pd.DataFrame(predictor.columns(fluid, property, temperature, constants, known))

    def prediction_records(
        self,
        fluid: str,
        property: str,
        temperature: ArrayLike,
        *,
        method: str | None = None,
        inputs: str | None = None,
        constants: Mapping[str, float] | None = None,
        known: tuple[float, float] | None = None,
    ) -> list[dict[str, Any]]:
        """Give what `predict` does as plain records, which is faster where pandas is not loaded yet.

        Parameters
        ----------
        fluid : str
            A name, refrigerant number, CAS number or InChIKey.
        property : str
            One of the nine properties, such as `liquid_viscosity`.
        temperature : array_like
            Saturation temperatures [K].
        method : str, optional
            A method that `wickbench.methods` lists. By default, `evaluated`.
        inputs : {"constants", "one-point", "fitted"}, optional
            Use only methods of this tier.
        constants : dict, optional
            The constants of a fluid of your own, as for `predict`.
        known : tuple of float, optional
            One known temperature [K] and value, to anchor a one-point method.

        Returns
        -------
        list of dict
            A record for each row of `predict`.

        Examples
        --------
        >>> records = database.prediction_records("water", "latent_heat", 350)
        """
        columns = self._predictor(method, inputs).columns(fluid, property, temperature, constants, known)
        rows = zip(*(values.tolist() for values in columns.values()), strict=True)
        return [dict(zip(columns, row, strict=True)) for row in rows]

    def fluid(self, name: str) -> FluidFunctions:
        """Give a fluid's evaluated properties as fast functions, for a solver of your own.

        Parameters
        ----------
        name : str
            A name, refrigerant number, CAS number or InChIKey.

        Returns
        -------
        FluidFunctions
            It has a function of temperature [K] for each property, which takes a float or an array.

        Examples
        --------
        >>> water = database.fluid("water")
        >>> viscosity = water.liquid_viscosity(333.15)
        """
        from wickbench.properties.fluid_functions import FluidFunctions

        run = self._latest_run()
        found = run.fluid(name)
        _require_served(found)
        return FluidFunctions(found, run.curves(found))

    def curve_sources(self, fluid: str, property: str, temperature: float) -> pd.DataFrame:
        """List the sources behind an evaluated value.

        Parameters
        ----------
        fluid : str
            A name, refrigerant number, CAS number or InChIKey.
        property : str
            One of the nine properties, such as `liquid_viscosity`.
        temperature : float
            The saturation temperature [K].

        Returns
        -------
        DataFrame
            A row for each `source`, the heaviest first, with its `weight_pct` and its `citation`.

        Examples
        --------
        >>> behind = database.curve_sources("acetone", "liquid_viscosity", 313.15)
        """
        import pandas as pd

        from wickbench.db import points
        from wickbench.properties import answers

        answer = self.prediction_records(fluid, property, temperature)[0]
        if answer["method"] is None:
            raise WickbenchError(answer["note"])
        run = self._latest_run()
        curve = run.curves(run.fluid(fluid)).curves[property]
        weights = answers.source_weights(curve, run.source_names(curve), temperature)
        with transaction(self._engine) as connection:
            citations = points.source_table(connection).set_index("source").citation
        rows = pd.DataFrame(weights, columns=["source", "weight_pct"])
        return rows.assign(weight_pct=100 * rows.weight_pct, citation=rows.source.map(citations).fillna(""))

    def predict_batch(
        self, queries: pd.DataFrame | str | Path, *, method: str | None = None, inputs: str | None = None
    ) -> pd.DataFrame:
        """Answer many questions at once.

        Parameters
        ----------
        queries : DataFrame, str or Path
            A table or a CSV file with `fluid`, `property` and `temperature_K`.
        method : str, optional
            A method that `wickbench.methods` lists. By default, `evaluated`.
        inputs : {"constants", "one-point", "fitted"}, optional
            Use only methods of this tier.

        Returns
        -------
        DataFrame
            The columns of `predict`, with a row for each query in its order. `fluid` is the fluid that the
            name was resolved to, and `fluid_as_given` is that name.

        Examples
        --------
        >>> queries = pd.DataFrame({"fluid": ["water"], "property": "latent_heat", "temperature_K": 350})
        >>> answers = database.predict_batch(queries)
        """
        from wickbench.ingest.tables.queries import read
        from wickbench.properties.batches import answer_all

        table = read(Path(queries)) if isinstance(queries, str | Path) else queries
        return answer_all(self._predictor(method, inputs), table)

    def liquid_range(self, fluid: str) -> tuple[float, float]:
        """Give the range of temperature in which to tabulate or plot a fluid.

        Parameters
        ----------
        fluid : str
            A name, refrigerant number, CAS number or InChIKey.

        Returns
        -------
        tuple of float
            The melting point, or 0.4 Tc where that is not known, and 0.95 Tc [K].

        Examples
        --------
        >>> coldest, hottest = database.liquid_range("ammonia")
        """
        found = self._fluid(fluid)
        critical = found.constants.critical_temperature
        melting = found.constants.melting_temperature
        _require_served(found)
        if melting >= 0.95 * critical:
            raise WickbenchError(f"by its constants, {found.name} has no liquid range")
        coldest = melting if melting > 0 else 0.4 * critical
        return coldest, min(0.95 * critical, round(found.hottest_liquid))

    def working_range(self, fluid: str) -> tuple[float, float]:
        """Give the range of temperature in which a fluid is usual in a heat pipe.

        Parameters
        ----------
        fluid : str
            A name, refrigerant number, CAS number or InChIKey.

        Returns
        -------
        tuple of float
            The part of `liquid_range` in which the vapor pressure is from 1 kPa to 20 bar [K].

        Examples
        --------
        >>> coldest, hottest = database.working_range("ammonia")
        """
        import numpy as np

        liquid = self.liquid_range(fluid)
        kelvin = np.linspace(*liquid, 400)
        pressure = self._predictor().arrays(self._fluid(fluid), "vapor_pressure", kelvin).value
        usual = kelvin[(pressure >= WORKING_PRESSURES[0]) & (pressure <= WORKING_PRESSURES[1])]
        return (float(usual[0]), float(usual[-1])) if len(usual) > 1 else liquid

    def saturation_records(self, fluid: str, pressure: ArrayLike) -> list[dict[str, float]]:
        """Give the temperature at which a fluid boils at each pressure, by its best vapor pressure.

        Parameters
        ----------
        fluid : str
            A name, refrigerant number, CAS number or InChIKey.
        pressure : array_like
            Absolute pressures [Pa].

        Returns
        -------
        list of dict
            A record for each `pressure_Pa`: `temperature_K`, from `temperature_low_K` to `temperature_high_K`
            at 95%.

        Examples
        --------
        >>> (boiling,) = database.saturation_records("water", 20e3)
        """
        from wickbench.properties import saturation

        found = self._fluid(fluid)
        _require_served(found)
        return saturation.temperatures(self._predictor(), found, pressure)

    def property_table(
        self, fluid: str, temperature: ArrayLike, *, inputs: str | None = None
    ) -> pd.DataFrame:
        """Give all nine properties of a fluid.

        Parameters
        ----------
        fluid : str
            A name, refrigerant number, CAS number or InChIKey.
        temperature : array_like
            Saturation temperatures [K].
        inputs : {"constants", "one-point", "fitted"}, optional
            Use only methods of this tier.

        Returns
        -------
        DataFrame
            The columns of `predict`, with a row for each property and temperature.

        Examples
        --------
        >>> table = database.property_table("acetone", [280, 300, 320])
        """
        import pandas as pd

        predictor = self._predictor(None, inputs)
        return pd.concat([predictor.one(fluid, name, temperature) for name in PROPERTIES], ignore_index=True)

    def merit(self, fluid: str, temperature: ArrayLike, *, inputs: str | None = None) -> pd.DataFrame:
        """Compute a fluid's figures of merit, with 95% intervals.

        The kinds are `liquid` (rho_l sigma h / mu_l), `vapor` (rho_v sigma h^1.75 / mu_v^0.25), `loop` (rho_v
        sigma h^2), `wicking` (sigma / rho_l) and `thermosyphon` ((h k^3 rho_l^2 / mu_l)^0.25).

        Parameters
        ----------
        fluid : str
            A name, refrigerant number, CAS number or InChIKey.
        temperature : array_like
            Saturation temperatures [K].
        inputs : {"constants", "one-point", "fitted"}, optional
            Use only methods of this tier.

        Returns
        -------
        DataFrame
            A row for each `temperature_K` and `kind` of figure: the `fluid`, the `value` from `low` to `high`
            in `unit`, the `methods` used, and a `note` where there is no answer.

        Examples
        --------
        >>> figures = database.merit("water", 333.15)
        """
        from wickbench.correlations.merit import EXPONENTS
        from wickbench.properties import merit

        predictor = self._predictor(None, inputs)
        needed = {name for exponents in EXPONENTS.values() for name in exponents}
        answers = {name: predictor.one(fluid, name, temperature) for name in needed}
        found = predictor.run.fluid(fluid)
        return merit.figures(found, answers, predictor.correlation_for(found))
