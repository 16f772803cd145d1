"""What users stored with a release loads, and the programs that they wrote keep their answers."""

import gzip
import json
import pickle
import pickletools

import matplotlib as mpl
import matplotlib.pyplot as plt
import pytest

from released.compare import RELEASES, assert_keeps, changed_defaults, recorded
from released.observe import answer, flags, shown, signatures

mpl.use("agg")
SENTENCES = {"notes", "verdict", "null_hypothesis", "alternative"}


def stored():
    for release in RELEASES:
        pickles = pickle.loads(gzip.decompress((release / "pickles.pickle.gz").read_bytes()))
        for name, fields in recorded(release, "shown").items():
            yield pytest.param(pickles[name], fields, id=f"{release.name}-{name}")


def calls():
    for release in RELEASES:
        table = recorded(release, "numbers")
        for number, call in enumerate(table["calls"]):
            yield pytest.param(
                call, table["data"], id=f"{release.name}-{call['function']}-{number}"
            )


each_stored = pytest.mark.parametrize(("saved", "fields"), list(stored()))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


@each_stored
def test_a_pickle_loads_whole_and_prints_exports_and_plots(saved, fields):
    thing = pickle.loads(saved)
    assert_keeps(shown(thing), fields)
    if not hasattr(thing, "summary"):
        return
    words = "".join(thing.summary().split())
    for sentence in (getattr(thing, "verdict", ""), *thing.notes):
        assert "".join(sentence.split()) in words
    assert r"\begin{table}" in thing.to_latex()
    assert "<dl>" in thing._repr_html_()
    json.dumps(thing.to_dict(), allow_nan=False)
    figure = thing.plot()
    figure.canvas.draw()
    plt.close(figure)
    assert figure.axes[0].lines


@each_stored
def test_saved_again_it_names_no_private_module(saved, fields):
    again = pickle.dumps(pickle.loads(saved))
    words = [word for _, word, _ in pickletools.genops(again) if isinstance(word, str)]
    assert [word for word in words if word.startswith("structbreak._")] == []
    assert_keeps(shown(pickle.loads(again)), fields)


@pytest.mark.parametrize(("call", "data"), list(calls()))
def test_a_call_gives_the_numbers_that_it_gave(call, data):
    earlier = changed_defaults().get(call["function"], {})
    found = answer(call["function"], earlier | call["arguments"], data)
    assert_keeps(found, call["answer"], SENTENCES)


@each_release
def test_functions_and_classes_keep_their_names_and_parameters(release):
    today = signatures()
    for name, old in json.loads((release / "surface.json").read_text())["signatures"].items():
        assert name in today
        new = {parameter: rest for parameter, *rest in today[name]}
        places = [parameter for parameter, kind, _ in old if kind.startswith("POSITIONAL")]
        assert list(new)[: len(places)] == places, name
        changed = changed_defaults().get(name.removeprefix("sb."), {})
        for parameter, kind, default in old:
            new_kind, new_default = new.pop(parameter)
            assert new_kind == kind, (name, parameter)
            assert default in (new_default, repr(changed.get(parameter, ...))), (name, parameter)
        assert not old or "_empty" not in [default for _, default in new.values()], name


@each_release
def test_subcommands_keep_their_flags(release):
    today = flags()
    for command, old in json.loads((release / "surface.json").read_text())["flags"].items():
        assert set(old) <= set(today[command]), command
