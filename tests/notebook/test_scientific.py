"""numpy, pandas, scikit-learn and joblib, with the library and in a scheme's file."""

from fractions import Fraction
from pathlib import Path

import advicekp as akp
import numpy
import pandas
import pytest
from samples import write_scheme
from sklearn.ensemble import HistGradientBoostingClassifier

pytestmark = pytest.mark.usefixtures("library")

PACKS = "def decode(self, player): player.skip({}) and player.fill()"
FIT = ("HistGradientBoostingClassifier(max_iter=3, min_samples_leaf=1, random_state=0)"
       ".fit([[0], [1]] * 9, [0, 1] * 9)")


@pytest.mark.parametrize("items", [
    numpy.array([0.1, 0.7], numpy.float32), numpy.array([[0.5, 0.1], [0.5, 0.7]]),
    pandas.Series([0.1, 0.7], dtype="float32"),
    pandas.DataFrame({"profit": [0.1, 0.7], "weight": [0.5, 0.5]}),
], ids=["sizes", "pairs", "series", "table"])
def test_arrays_are_read_as_they_print(items):
    assert akp.solve(items, variant="0-1")["optimum"] == Fraction(4, 5)


def test_results_go_into_pandas():
    table = pandas.DataFrame(akp.sweep(["greedy", "exact"], [[0.6, 1]], seeds=numpy.int64(2)))
    assert table.groupby("scheme").gain_decimal.mean().to_dict() == {"exact": 1, "greedy": 0.6}
    assert (table.advice_bits.dtype, table.optimal.dtype) == ("int64", "bool")
    assert list(pandas.DataFrame([akp.run("greedy", [0.6, 1])]).ratio) == [Fraction(5, 3)]


def test_a_prediction_may_be_a_float_of_any_width():
    file = write_scheme("def encode(self, oracle): oracle.write_number('x', numpy.float32(0.9), 3)",
                        PACKS.format(0), top="import numpy")
    assert akp.encode(file, [1])["fields"][0]["value"] == Fraction(7, 8)


def test_a_model_that_is_fitted_at_the_top_predicts_in_a_decoder(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    file = write_scheme(PACKS.format("int(MODEL.predict([[1]])[0])"),
                        top=f"from sklearn.ensemble import *\nMODEL = {FIT}")
    assert akp.run(file, [0.6, 1], plugin_timeout=30, load_once=True)["gain"] == 1


def test_so_does_one_that_the_caller_has_fitted():
    model = eval(FIT, {"HistGradientBoostingClassifier": HistGradientBoostingClassifier})

    class Mine(akp.Scheme):
        name = "mine"

        def decode(self, player):
            player.skip(model.predict([[1]])[0]) and player.fill()

    assert akp.run(Mine, [0.6, 1])["gain"] == 1


def test_joblib_runs_the_files_functions_and_leaves_nothing(capsys):
    file = write_scheme(
        "def encode(self, oracle):",
        "    indices = Parallel(2)(delayed(index_of)(item) for item in oracle.items)",
        "    oracle.write_delta('index', max(indices))", "decoder = 'best-item'",
        top="from joblib import Parallel, delayed\ndef index_of(item): return item.index")
    before = set(Path("/dev/shm").iterdir())
    assert akp.encode(file, [0.6, 1], load_once=True)["fields"][0]["value"] == 2
    assert set(Path("/dev/shm").iterdir()) <= before and capsys.readouterr().err == ""


@pytest.mark.parametrize("top, draw, cause", [
    ("rng = numpy.random.default_rng()", "rng.random()", "rng differs from one load"),
    ("", "numpy.random.random()", "draws from numpy.random without a seed"),
    ("numpy.random.seed(1)", "numpy.random.random() * numpy.random.RandomState(1).rand()", None),
])
def test_numpys_generators_need_a_seed(top, draw, cause):
    file = write_scheme(PACKS.format(f"int({draw} < 1)"), top=f"import numpy; {top}")
    if cause:
        with pytest.raises(akp.Error, match=cause):
            akp.expect(file, [0.6, 1])
    else:
        assert akp.expect(file, [0.6, 1])["expected_gain"] == 1
