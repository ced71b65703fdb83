"""Modes and time histories through the case file."""

import math
import tracemalloc

import numpy as np
import pytest
import xarray

import pilefem
from tests.builders import DIAMETER, EI, ROOT, SPRING, data, reference, run, solve

BETA = (10000 * DIAMETER / (4 * EI)) ** 0.25
RECORD = str(ROOT / "validation" / "synthetic-motion.csv")


def block_on_a_pile(**analysis):
    """One mass of 100 t on a fixed-head pile."""
    plain = data(pile={"length": 55.0, "axial": SPRING}, footing={"weight": 980.665, "rotation": "fixed"})
    return plain | {"analyses": {"a": analysis}}


def shaken_pier(scale=1.0, **changes):
    plain = reference("shaken-pier", element_length=1.0)
    shake = plain["analyses"]["shake"] | {"motion": {"file": RECORD, "scale": scale}} | changes
    return plain | {"analyses": {"shake": shake}}


def record(folder, acceleration, interval):
    rows = "".join(f"{index * interval:.6f},{value:.9g}\n" for index, value in enumerate(acceleration))
    (folder / "record.csv").write_text("time (s),acceleration (m/s2)\n" + rows)
    return {"file": str(folder / "record.csv")}


def test_one_mass_has_its_periods_and_all_the_effective_mass():
    sway, heave = (2 * math.pi * math.sqrt(100 / stiffness) for stiffness in (4 * EI * BETA**3, SPRING["Kv"]))
    in_plane, every = (solve(block_on_a_pile(type="modal", **keys)) for keys in ({"direction": 30}, {}))
    assert in_plane["periods"] == pytest.approx([sway, heave], rel=1e-5)
    assert every["periods"] == pytest.approx([sway, sway, heave], rel=1e-5)
    assert [in_plane["modes"][0]["effective_mass"], in_plane["modes"][1]["vertical_share"]] == pytest.approx([100, 1])


def test_held_weight_lengthens_the_period_under_p_delta():
    plain = reference("shaken-pier", element_length=1.0)
    plain["loads"] = {"dead": {"V": 2200, "at": "pier-top"}}
    plain["analyses"] = {"a": {"type": "modal", "direction": 0}}
    still = solve(plain)
    plain["analyses"]["a"] |= {"hold": "dead", "p_delta": True}
    assert 1.002 < solve(plain)["periods"][0] / still["periods"][0] < 1.02
    assert sum(mode["share"] for mode in still["modes"]) == pytest.approx(1)


def test_steady_resonance_is_the_static_sway_over_twice_the_damping(tmp_path):
    omega = math.sqrt(4 * EI * BETA**3 / 100)
    motion = record(tmp_path, np.sin(omega * np.arange(3001) * 0.002), 0.002)
    damping = {"ratio": 0.1, "periods": [2 * math.pi / omega, 0.05]}
    result = solve(block_on_a_pile(type="time-history", motion=motion, damping=damping, direction=70))
    sway, pile = 1 / omega**2 / 0.2, result["piles"][0]
    assert result["peak"]["sway"] == pytest.approx(sway, rel=2e-3)
    assert pile["peak"]["shear"] == pytest.approx(4 * EI * BETA**3 * sway, rel=2e-3)
    assert pile["envelope"]["moment"][0] == pytest.approx(2 * EI * BETA**2 * sway, rel=2e-3)


def test_default_substeps_are_within_one_percent_of_converged():
    default, fine = solve(shaken_pier()), solve(shaken_pier(substeps=10))
    assert default["peak"] == pytest.approx(fine["peak"], rel=0.01, abs=1e-9)
    assert len(default["history"]["time"]) == len(fine["history"]["time"])
    assert "yield" in {event["kind"] for event in default["events"]}


def test_motion_in_three_dimensions_agrees_with_the_planar_one():
    planar, plain = solve(shaken_pier(substeps=1)), shaken_pier(substeps=1, hold="twist")
    whole = solve(plain | {"loads": {"twist": {"T": 1e-6}}})
    assert whole["history"]["top_sway"] == pytest.approx(planar["history"]["top_sway"], abs=1e-6)
    for one, other in zip(planar["piles"], whole["piles"], strict=True):
        assert one["peak"] == pytest.approx(other["peak"], rel=1e-4, abs=0.01)


@pytest.mark.parametrize(("scale", "near"), [(0.05, 0.05), (1.0, 0.15)])
def test_sway_rocking_model_is_near_the_whole_one(scale, near):
    whole, cheap = (solve(shaken_pier(scale, foundation=kind)) for kind in ("piles", "sway-rocking"))
    assert cheap["periods"][0] == pytest.approx(whole["periods"][0], rel=0.02)
    assert cheap["peak"]["top_sway"] == pytest.approx(whole["peak"]["top_sway"], rel=near)
    assert cheap["sway_rocking"]["vertical"] == pytest.approx(3 * 220000)


def test_memory_grows_only_by_the_series_kept(tmp_path):
    peaks = []
    for count in (3000, 12000):
        motion = record(tmp_path, 0.1 * np.sin(np.arange(count)), 0.01)
        case = pilefem.Case.from_dict(shaken_pier(motion=motion, substeps=2, element_length=0.1))
        pilefem.run(case)
        tracemalloc.start()
        pilefem.run(case)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    # Every unknown at every substep would take 7,000 bytes a sample.
    assert (peaks[1] - peaks[0]) / 9000 < 500


def test_dynamic_results_are_stored(tmp_path):
    plain = shaken_pier()
    plain["analyses"]["modes"] = {"type": "modal"}
    results = run(plain)
    results.save(tmp_path / "shaken.h5")
    assert pilefem.read_results(tmp_path / "shaken.h5").summary() == results.summary()
    with xarray.open_dataset(tmp_path / "shaken.h5", group="analyses/shake", engine="h5netcdf") as stored:
        assert (
            stored.top_sway.sel(time=5.0, method="nearest")
            == results.summary()["analyses"]["shake"]["history"]["top_sway"][500]
        )
        assert stored.head_axial.dims == ("time", "pile")


def test_a_missing_record_and_no_mass_are_named():
    with pytest.raises(pilefem.InputError, match=r"analyses.shake.motion.file: .*absent.csv"):
        run(shaken_pier(motion={"file": "absent.csv"}))
    with pytest.raises(pilefem.InputError, match="nothing has mass"):
        run(data() | {"analyses": {"a": {"type": "modal"}}})
