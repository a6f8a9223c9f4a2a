"""A plate with embedded pipes, and the share of its operating region that stays in the band."""

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from wickbench import Plate
from wickbench.dashboard.cache import database, device_names, remembered
from wickbench.dashboard.widgets import selection, temperatures
from wickbench.dashboard.widgets.messages import notices
from wickbench.dashboard.widgets.tables import percent, table
from wickbench.display import charts

COUGHLINS = ("water", "heavy water", "hydrazine", "hydrogen peroxide", "nonanal", "thiacyclohexane")


def _plate() -> Plate:
    usual = Plate()
    with st.expander("Plate, loads and band"):
        st.caption("The pipe's evaporator is the heated length, and its adiabatic section is the barrier.")
        with st.container(horizontal=True):
            sizes = (
                selection.number("Width [mm]", "width", 1e3 * usual.width) / 1e3,
                selection.number("Thickness [mm]", "thickness", 1e3 * usual.thickness) / 1e3,
                selection.number("Conductivity [W/(m K)]", "k", usual.conductivity),
                selection.number("Barrier [W/(m K)]", "barrier", usual.barrier_conductivity, step=0.01),
                selection.number("Leak [K/W]", "leak", usual.leak),
                selection.number("Cooled faces", "faces", usual.cooled_faces),
                int(selection.number("Most pipes", "pipes", usual.max_pipes)),
            )
        with st.container(horizontal=True):
            load = (
                selection.number("Load from [W]", "load", 0),
                selection.number("Load to [W]", "load_to", usual.load[1]),
            )
            ambient, band = (
                (
                    temperatures.ask(f"{name.title()} from", name, low),
                    temperatures.ask(f"{name.title()} to", f"{name}_to", high),
                )
                for name, (low, high) in (("ambient", usual.ambient), ("band", usual.band))
            )
    return Plate(*sizes, load, ambient, band)


def _surface(rows: pd.DataFrame, plate: Plate) -> go.Figure:
    grid = temperatures.shown(rows.pivot_table("temperature_K", "ambient_K", "load_W"))
    axes = {"x": grid.columns, "y": temperatures.shown(grid.index), "z": grid.to_numpy()}
    chart = charts.figure("Load [W]", temperatures.title("Ambient"))
    chart.add_heatmap(**axes, colorscale="Cividis", colorbar_title=temperatures.title("Plate"))
    band = {"type": "constraint", "operation": "][", "value": [temperatures.shown(end) for end in plate.band]}
    chart.add_contour(
        **axes,
        contours=band,
        fillcolor="rgba(255,255,255,0.4)",
        line={"color": "#D55E00", "width": 2},
        name="In the band",
    )
    # The colour bar takes the right margin, and the one entry of the legend leaves room above.
    return chart.update_layout(legend={"orientation": "h", "y": 1.1}, modebar_orientation="h")


def show() -> None:
    st.title("Thermal control")
    with st.container(horizontal=True):
        device = selection.one("Pipe", "device", device_names(), str, "micro-triangle")
        fluids = selection.several(
            "Fluids (type any name)", "fluid", COUGHLINS, COUGHLINS[:3], open_ended=True, most=6
        )
    plate = _plate()
    with st.spinner("Solving the circuit", show_time=True):
        found = remembered(database().studies().thermal_control, device, fluids, plate)
    columns = {
        "design": "Design",
        "pipes": "Best number of pipes",
        "share_pct": percent("In the band"),
        "low_pct": percent("Low"),
        "high_pct": percent("High"),
        "improvement_pct": percent("Gain on the plain plate"),
        "of_attainable_pct": percent("Of the attainable"),
    }
    table(found.best, columns)
    st.caption(
        f"No design can keep more than {found.attainable_pct:.1f}% of the region warm enough. "
        "Low and high follow from the 95% interval of the pipes' capacity."
    )
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        design = selection.one("Temperatures of", "design", list(found.best.design), str)
        st.plotly_chart(_surface(found.surfaces[found.surfaces.design == design], plate))
    chart = charts.figure("Number of pipes", "Region in the band [%]")
    for place, (name, rows) in enumerate(found.by_count.groupby("design", sort=False)):
        charts.add_line(chart, place, name, rows.pipes, rows.share_pct, (rows.low_pct, rows.high_pct))
    right.plotly_chart(chart)
    notices(found.notices)
