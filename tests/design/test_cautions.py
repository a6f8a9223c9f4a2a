import pytest

import wickbench


@pytest.mark.parametrize(
    ("start", "changes", "kelvin", "expected"),
    [
        ("sintered", {}, 333, None),
        ("grooved", {}, 313, None),
        ("sodium", {}, 1073, None),
        ("sodium", {"envelope.material": "aluminum"}, 1073, "melts"),
        ("sodium", {"envelope.material": "pvc"}, 1073, "plastic"),
        ("thermosyphon", {"wick.fill_ratio": 0.01}, 333, "fill"),
        # (41.4 - 1.0) bar on a radius of 6.3 mm, over 0.05 mm.
        ("grooved", {"envelope.wall_thickness": "0.05 mm"}, 353.15, "509 MPa"),
        ("flattened", {}, 423, "bulge"),
        ("sintered", {"wick.particle_diameter": "2 mm"}, 333, "thinner"),
        ("sintered", {"fluid": "ammonia"}, 293, "incompatible with copper"),
    ],
)
def test_what_no_limit_model_knows_of(built_in, start, changes, kelvin, expected):
    pipes = built_in.heat_pipes()
    found = pipes.cautions(pipes.device_file(wickbench.template(start), changes), kelvin)
    assert expected in " ".join(found) if expected else found == []


@pytest.mark.parametrize(
    ("fluid", "verdict"), [("water", "compatible"), ("ammonia", "incompatible"), ("nonanal", "unknown")]
)
def test_the_verdict_on_a_copper_pipe_is_a_code(built_in, fluid, verdict):
    pipes = built_in.heat_pipes()
    device = pipes.device_file(wickbench.template("sintered"), {"fluid": fluid})
    assert pipes.compatibility_verdict(device) == verdict
    assert pipes.compatibility(device).startswith(verdict)
