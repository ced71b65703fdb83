"""A user's law, named in a case: from Python, the command line, an installed package and a study."""

import json
import pickle
import sys

import pytest
import tomli_w
from typer.testing import CliRunner

import femcore
import materials
import pilefem
from pilefem import Case, InputError, plugins
from pilefem.case import user_laws
from pilefem.cli import app
from pilefem.job import plans
from pilefem.study import Study, read_study, run_study
from tests.builders import DIAMETER, bilinear, data, solve

PLUGIN = """
import femcore, pilefem

@femcore.law(params=("kh", "most", "diameter"))
def capped(y, params, state, trial):
    k, most = params[0] * params[2], params[1]
    if abs(k * y) > most:
        return most * y / abs(y), 0.0
    return k * y, k

pilefem.register_law("capped", capped, limit="most")
"""


@pytest.fixture(autouse=True)
def _no_laws(monkeypatch):
    monkeypatch.setattr(user_laws, "_laws", {})
    monkeypatch.setattr(plugins, "_loaded", {})


@pytest.fixture
def plugin(tmp_path):
    (tmp_path / "mine.py").write_text(PLUGIN)
    return tmp_path / "mine.py"


def own(**keys):
    lateral = {"model": "capped", "kh": 1e4, "most": [20 * DIAMETER, 900 * DIAMETER]} | keys
    return {"format": 1} | data(layers=[{"thickness": 30, "lateral": lateral}], load={"H": 300}, element_length=0.5)


def built_in(kh=1e4):
    return solve(data(layers=[bilinear(30, kh, [20, 900])], load={"H": 300}, element_length=0.5))


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def test_commands_take_a_plug_in_and_its_results_open_without_it(tmp_path, plugin):
    (case := tmp_path / "c.toml").write_text(tomli_w.dumps(own()))
    refused = command("check", case)
    assert (refused.exit_code, "--plugin FILE" in refused.stderr) == (2, True)
    assert command("check", case, "--plugin", plugin).exit_code == 0
    assert command("verify", case, "--plugin", plugin).exit_code == 0
    found = json.loads(command("run", case, "--json", "--out", tmp_path, "--plugin", plugin).stdout)["analyses"]["a"]
    wanted = built_in()
    assert found["footing"] == pytest.approx(wanted["footing"], rel=1e-5)
    limits = [one["piles"][0]["profile"]["reaction_limit"] for one in (found, wanted)]
    assert limits[0] == pytest.approx(limits[1])

    user_laws._laws.clear()
    stored = pickle.loads(pickle.dumps(pilefem.read_results(tmp_path / "c.h5")))
    assert stored.summary()["analyses"]["a"] == found
    assert stored.case.ground.layers[0].lateral.kh == 1e4
    with pytest.raises(InputError, match=r"lateral\.model: .*--plugin"):
        pilefem.run(stored.case)


def test_an_installed_law_is_found_when_a_case_names_it(tmp_path, plugin, monkeypatch):
    (info := tmp_path / "mine-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: mine\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[pilefem.plugins]\nmine = mine\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(plugins, "_installed", set())
    assert plans(Case.from_dict(own()))["a"].group.piles[0].layers[0].kh == pytest.approx(1e4)
    del sys.modules["mine"]


def test_a_table_of_layers_can_give_the_parameters(tmp_path, plugin):
    plugins.load_plugins([plugin])
    (tmp_path / "log.csv").write_text('thickness,model,kh,lateral.most\n30,capped,1e4,"[16, 720]"\n')
    named = own() | {"ground": {"layers": {"file": str(tmp_path / "log.csv")}}}
    assert Case.from_dict(named) == Case.from_dict(own())


def test_slips_in_a_law_are_named(plugin):
    plugins.load_plugins([plugin])
    for keys, words in (
        ({"model": "caped"}, 'did you mean "capped"'),
        ({"mots": 1}, 'mots: unknown key; did you mean "most"'),
        ({"kh": "stiff"}, "kh: .*not a number"),
        ({"user_law": True, "old": 1}, "old: unknown key"),
        ({"user_law": True, "copy": 1}, "copy: cannot name"),
    ):
        with pytest.raises(InputError, match=words):
            plans(Case.from_dict(own(**keys)))
    for name, law in (("matlock", materials.linear), ("mine", materials.multilinear), ("", materials.linear)):
        with pytest.raises(ValueError, match=r"cannot name a law|named parameters"):
            pilefem.register_law(name, law)


def test_depth_and_stress_are_supplied_to_a_law_on_the_shaft():
    @femcore.law(params=("a", "depth", "stress"))
    def growing(slip, params, state, trial):
        k = params[0] * (params[1] + params[2])
        return k * slip, k

    pilefem.register_law("growing", growing)
    layer = bilinear(30, 1e4, 50) | {"unit_weight": 9, "shaft": {"model": "growing", "a": 0.01}}
    pile = plans(Case.from_dict(data(layers=[layer], pile={"axial": {"model": "t-z"}})))["a"].group.piles[0]
    assert pile.axial == (pytest.approx(0.01 * 10 * 24**2 / 2, rel=1e-3), None, None)


@pytest.mark.parametrize("fault", ["most * y / abs(y), 0.0", "k * y, k"])
def test_a_law_that_fails_ends_the_command_as_bad_input(tmp_path, plugin, fault):
    plugin.write_text(PLUGIN.replace(fault, "y * 1e308 * 1e308 * 0.0, k"))
    (case := tmp_path / "c.toml").write_text(tomli_w.dumps(own()))
    ended = command("run", case, "--json", "--out", tmp_path, "--plugin", plugin)
    assert (ended.exit_code, "the law capped" in ended.stderr) == (2, True)


@pytest.mark.parametrize("where", ["local", "cluster"])
def test_a_study_varies_a_parameter_of_the_law(tmp_path, plugin, where):
    (case := tmp_path / "c.toml").write_text(tomli_w.dumps(own()))
    study = Study(case, outputs=["a.footing.sway"], vary={"ground.layers[0].lateral.kh": [1e4, 4e4]}, plugins=[plugin])
    if where == "local":
        run_study(study, tmp_path / "s.h5", workers=1)
    else:
        distributed = pytest.importorskip("distributed")
        options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path / "dask")}
        # Even with no dashboard the scheduler serves HTTP, by default on every interface.
        options["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
        with (
            distributed.LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster,
            distributed.Client(cluster, set_as_default=False) as client,
        ):
            run_study(study, tmp_path / "s.h5", client=client)
    user_laws._laws.clear()
    wanted = [built_in(kh)["footing"]["sway"] for kh in (1e4, 4e4)]
    assert read_study(tmp_path / "s.h5")["a.footing.sway"].tolist() == pytest.approx(wanted, rel=1e-5)
