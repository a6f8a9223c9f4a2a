"""The public API for pipes between a source and a sink."""

from dataclasses import dataclass
from math import inf, isfinite, log
from typing import Any

import numpy as np
import pandas as pd

from wickbench.api.pipe_base import DeviceSource, PipeBase
from wickbench.capacity import resistance_fit
from wickbench.capacity.calibration import NOTHING_LEARNT
from wickbench.capacity.uncertain_inputs import CALIBRATED
from wickbench.design import cautions, heat_path, operating_summary, sizing
from wickbench.design import duty as duties
from wickbench.design.duty import Duty
from wickbench.design.operating import System
from wickbench.display import verdicts
from wickbench.heatpipes.resistance import RESISTANCE_MODELS
from wickbench.ingest.devices import device_files, editing, store_pipes
from wickbench.ingest.files import File
from wickbench.support.errors import WickbenchError

DRAWS = 10_000
MOST_DESIGNS = 6
MOST_CHECKED = 30
HEAVIEST = 2  # times the lightest design that passes
OUT_OF_REACH = "The outer pipes lie far beside the source and take less than their share, so expect worse."
LEAST_LENGTHS = (0.03, 0.06)  # of an evaporator and a condenser, unless they are given [m]


@dataclass(frozen=True)
class Sizing:
    """The usual pipes that meet a duty.

    Attributes
    ----------
    designs : DataFrame
        The few that reach the chance: those with the fewest pipes first, and then the lightest. Each has its
        `fluid`, `material`, `outer_diameter_m`, `thickness_m` and `wick`; its `evaporator_length_m` and
        `condenser_length_m`; the `mass_kg` of all its pipes; its `drop_K` from the source to the sink's base;
        and the columns of `HeatPipes.operate`.
    files : list of File
        The device file of each.
    tried : int
        The number of designs that were tried.
    in_the_way : str
        Where none passes, the demand that keeps them from it.
    """

    designs: pd.DataFrame
    files: list[File]
    tried: int
    in_the_way: str


def _space(duty: Duty, distance: float, given: dict[str, float | None]) -> sizing.Space:
    for name, size in {"distance": distance, **given}.items():
        if size is not None and not (isfinite(size) and size > 0):
            raise WickbenchError(f"the {name.replace('_', ' ')} must be above zero, not {size:g}")
    if duty.sources:
        raise WickbenchError("sizing takes one source; operate checks a pipe with several")
    return sizing.Space(
        distance,
        given["evaporator_length"] or max(LEAST_LENGTHS[0], duty.source_size or 0, distance / 4),
        given["condenser_length"] or max(LEAST_LENGTHS[1], distance / 2),
        given["height"] or inf,
        given["width"] or inf,
    )


def _described(definition: dict[str, Any]) -> dict[str, Any]:
    device: Any = device_files.build(definition)
    wick = definition["wick"]
    words = f"{wick.get('grooves')} grooves"
    if "particle_diameter" in wick:
        amount = "a center strip" if wick.get("layout") == "center" else wick["thickness"]
        words = f"{amount} of {wick['particle_diameter']} powder"
    return {
        "fluid": device.fluid,
        "material": definition["envelope"]["material"],
        "outer_diameter_m": device.outer_diameter,
        "thickness_m": device.outer_sizes[1],
        "wick": words,
        "evaporator_length_m": device.evaporator_length,
        "condenser_length_m": device.condenser_length,
    }


class PipeSystems(PipeBase):
    def _measured_resistance(self, definition: dict[str, Any], duty: Duty) -> tuple[float, float] | None:
        """Return the ratio of the runs' resistance to the model's at their own state, and its span."""
        points = self._own_runs(definition).points
        fitted = resistance_fit.fit(points)
        sound = points[points.state == "sound"].dropna(subset=["operating_K", "net_power_W"])
        device = device_files.build(definition)
        if fitted is None or sound.empty or not device.resistance_models:
            return None
        state, _ = self._source().state(
            device.fluid, np.array([sound.operating_K.median()]), device.properties
        )
        model = RESISTANCE_MODELS[device.resistance_models[0]](
            device, state, np.array([sound.net_power_W.median()])
        )
        value, _, high = fitted.at(-90 if duty.any_tilt else duty.tilt, duty.bend)
        return value / model.total.item(), log(high / value)

    def _system(self, definition: dict[str, Any], duty: Duty, pipes: int, calibrated: bool) -> System:
        if not (1 <= pipes <= 1e6 and pipes == int(pipes)):
            raise WickbenchError(f"the number of pipes must be a whole number from 1 up, not {pipes:g}")
        device_files.build(definition)
        found = self._calibration(definition) if calibrated else NOTHING_LEARNT
        resistance = self._measured_resistance(definition, duty) if found.basis == CALIBRATED else None
        source = self._source(calibrated=calibrated)
        return System(definition, duty, np.array([float(pipes)]), source, {}, found, resistance)

    def _operated(self, system: System) -> dict[str, Any]:
        outcomes = system.outcomes(DRAWS)
        record = operating_summary.record(system, outcomes) | {"basis": system.calibration.basis}
        device = device_files.build(system.definition)
        hottest = outcomes[-1].pipe.fluid
        doubts = cautions.of_device(device, self._predictor.run.fluid(device.fluid), hottest)
        if heat_path.is_out_of_reach(system.build({}), system.duty, record["pipes"]):
            doubts = [*doubts, OUT_OF_REACH]
        if record["cause"] == "no steady state":  # the rest would speak of a state that it does not have
            doubts = []
        return record | {"verdict": verdicts.verdict(record), "cautions": " ".join(doubts)}

    def operate(
        self, device: DeviceSource, duty: Duty, *, pipes: int = 1, calibrated: bool = False
    ) -> pd.DataFrame:
        """Solve for the temperatures of pipes between a source and a sink, and their chance to work.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.
        duty : Duty
            The load, the sink and the attitudes.
        pipes : int
            The number of like pipes, side by side.
        calibrated : bool
            Use the device's runs, its rating or the pipe that it is based on.

        Returns
        -------
        DataFrame
            One row. `chance_pct` is the chance that the `pipes` carry `load_W` and stay under
            `max_temperature_K` at every ambient. `cause` is what fails most: capacity, temperature, frozen,
            melts or no steady state. `verdict` says that in a sentence, `cautions` what no limit knows of,
            `assumed` which inputs are defaults, and `basis` what evidence was used.

            The rest is for the worst `ambient_K` and `tilt_deg`, under `gravity_m_per_s2`: `source_K` from
            `source_low_K` to `source_high_K`, `vapor_K`, and `sink_K` at the sink's base. All the pipes
            together carry `q_W`, from `low_W` to `high_W`, by the `governing` limit, and `safe_W` in 95% of
            the draws. A safe design takes about `pipes_needed`, and gravity takes `gravity_share_pct` of the
            wick's head. The drops are `base_drop_K`, `source_contact_drop_K`, `evaporator_drop_K`,
            `vapor_drop_K`, `condenser_drop_K`, `sink_contact_drop_K` and `sink_drop_K`. `mounted_K_per_W` is
            from the source to the sink's base, and `wall_to_wall_K_per_W` that of one pipe which is heated
            and cooled all round.

            Over the ambient's range the source runs from `coldest_source_K` to `hottest_source_K`, whose
            interval ends at `hottest_source_high_K`. With a single ambient, `colder_chance_pct` is for one
            20 K lower. The vapor reaches `highest_pressure_Pa`, for which a round wall needs `wall_needed_m`,
            beside its `wall_thickness_m`; that says little if it `is_flattened`. The pipes take `width_m`
            side by side. `assumed_boiling_W` is the boiling limit where that rests on an assumed flux. It
            `freezes_when_off` if the coldest ambient is below `melting_K`.

        Examples
        --------
        >>> cooled = wickbench.Duty(load=10, ambient=313.15, sink_resistance=2)
        >>> working = pipes.operate("HP02", cooled, pipes=2)
        """
        system = self._system(store_pipes.definition(self._engine, device), duty, pipes, calibrated)
        return pd.DataFrame([self._operated(system)])

    def wall_profile(
        self, device: DeviceSource, duty: Duty, *, pipes: int = 1, calibrated: bool = False
    ) -> pd.DataFrame:
        """Give the wall's temperature along a pipe, and each source's, in the state that `operate` gives.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.
        duty : Duty
            The load or the sources, the sink and the attitudes.
        pipes : int
            The number of like pipes, side by side.
        calibrated : bool
            Use the device's runs, its rating or the pipe that it is based on.

        Returns
        -------
        DataFrame
            A row for each `part` from `start_m` to `end_m`: the `power_W` into it, its `wall_K` where it is
            heated or cooled, and a source's `source_K`.

        Examples
        --------
        >>> along = pipes.wall_profile("HP02", wickbench.Duty(load=10, sink_temperature=320))
        """
        system = self._system(store_pipes.definition(self._engine, device), duty, pipes, calibrated)
        return operating_summary.profile(system, operating_summary.worst(system.outcomes(DRAWS), system))

    def size(
        self,
        duty: Duty,
        distance: float,
        *,
        height: float | None = None,
        width: float | None = None,
        chance: float = 95.0,
        evaporator_length: float | None = None,
        condenser_length: float | None = None,
    ) -> Sizing:
        """Find the few usual pipes that reach a chance under a duty, or say which demand is in the way.

        Parameters
        ----------
        duty : Duty
            The load, the sink and the attitudes.
        distance : float
            Between the evaporator and the condenser [m].
        height : float, optional
            The most that a pipe may be thick [m].
        width : float, optional
            The most that the pipes may take side by side [m].
        chance : float
            The least chance that a design must have [%].
        evaporator_length : float, optional
            By default the largest of 30 mm, the source's size and a quarter of the distance [m].
        condenser_length : float, optional
            By default the larger of 60 mm and half the distance [m].

        Returns
        -------
        Sizing
            The designs and their device files.

        Examples
        --------
        >>> found = pipes.size(wickbench.Duty(load=10, sink_temperature=320), 0.1, height=0.003)
        """
        if not 1 <= chance <= 99.9:
            raise WickbenchError(f"the chance is in percent, from 1 to 99.9, not {chance:g}")
        lengths = {"evaporator_length": evaporator_length, "condenser_length": condenser_length}
        space = _space(duty, distance, {"height": height, "width": width, **lengths})
        tried = sizing.sift(duty, space, self._source())
        # The lightest of each fluid and number of pipes.
        found: dict[tuple[str, int], tuple[dict[str, Any], File]] = {}
        checked = 0
        for design in tried[tried.chance_pct >= max(chance - sizing.SIFTING_MARGIN, 1)].itertuples():
            fewest = min((count for _, count in found), default=design.pipes)
            if len(found) == MOST_DESIGNS or checked == MOST_CHECKED or design.pipes > fewest + 2:
                break
            if (design.fluid, design.pipes) in found:
                continue
            checked += 1
            definition = sizing.definition_of(design)
            record = self._operated(self._system(definition, duty, design.pipes, calibrated=False))
            if record["chance_pct"] >= chance and record["wall_needed_m"] <= record["wall_thickness_m"]:
                record["assumed"] = ", ".join(
                    [*duties.assumed(duty), *(name for name in lengths if not lengths[name])]
                )
                totals = {"mass_kg": design.mass_kg, "drop_K": record["source_K"] - record["sink_K"]}
                file = File("sized.toml", editing.as_toml(definition))
                found[design.fluid, design.pipes] = (_described(definition) | totals | record, file)
        in_the_way = (
            "" if found else sizing.in_the_way(duty, space, chance, tried.chance_pct.max(), self._source())
        )
        lightest = min((record["mass_kg"] for record, _ in found.values()), default=0)
        kept = [(record, file) for record, file in found.values() if record["mass_kg"] <= HEAVIEST * lightest]
        designs = pd.DataFrame([record for record, _ in kept])
        return Sizing(designs, [file for _, file in kept], len(tried), in_the_way)
