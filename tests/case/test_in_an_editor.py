"""Completion and help for the classes of a case."""

import inspect
import pydoc

import jedi
import pytest

import pilefem
from pilefem.case import Layer
from tests.builders import ROOT, data


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ("case.ground.layers[0].", {"thickness", "N", "lateral"}),
        ("case.piles[0].", {"x", "batter"}),
        ("case.pile_types['P'].", {"length", "section"}),
        ("pilefem.run(case).", {"summary", "save"}),
    ],
)
def test_an_editor_completes_without_running_anything(typed, wanted, tmp_path, monkeypatch):
    monkeypatch.setattr(jedi.settings, "cache_directory", str(tmp_path))
    source = f"import pilefem\ncase = pilefem.load('pile.toml')\n{typed}"
    script = jedi.Script(source, project=jedi.Project(ROOT), environment=jedi.InterpreterEnvironment())
    assert wanted <= {one.name for one in script.complete()}


def test_a_notebook_offers_the_keys_and_not_the_machinery():
    layer = pilefem.Case.from_dict(data()).ground.layers[0]
    assert set(dir(layer)) == {*Layer.model_fields, "from_dict", "to_dict"}


def test_signatures_give_each_key_with_its_unit_and_default():
    Layer(thickness=1)  # pydantic builds the class now, and offers a signature of its own
    assert str(inspect.signature(Layer)).startswith("(*, thickness: float (m) = <needed>, name: str = None, ")
    assert len(pydoc.render_doc(Layer).splitlines()) < 50
    for kind in (getattr(pilefem.case, name) for name in pilefem.case.__all__):
        if hasattr(kind, "model_fields"):
            parameters = inspect.signature(kind).parameters
            assert list(parameters) == list(kind.model_fields)
            assert max(len(str(one)) for one in parameters.values()) < 120
