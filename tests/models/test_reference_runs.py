import numpy as np
import pytest

from models.catalog import MODELS
from models.solve import solve
from tests.helpers import REFERENCE, csv_columns, floats, reference

NAMES = sorted(path.stem for path in REFERENCE.glob("*.hayari"))


@pytest.mark.parametrize("name", NAMES)
def test_every_column_matches(name):
    expected = csv_columns((REFERENCE / f"{name}.csv").read_bytes())
    columns = solve(reference(name)).columns
    tolerance = 1e-3 if name == "sir_diffusion" else 1e-6
    assert list(columns)[: len(expected) - 1] == list(expected)[1:]
    for column in list(expected)[1:]:
        values = floats(expected[column])
        assert np.abs(columns[column] - values).max() <= tolerance * values.max(), column


def test_every_model_has_a_reference_run():
    assert {reference(name).model for name in NAMES} == set(MODELS)


def test_a_deep_trough_is_right_on_a_log_scale_too():
    expected = csv_columns((REFERENCE / "sir_deep_trough.csv").read_bytes())
    result = solve(reference("sir_deep_trough"))
    # The reference takes new infections from a total of 2 million, which rounds at 2e-10.
    for column in ("I", "new_infections"):
        np.testing.assert_allclose(
            result.columns[column][:400], floats(expected[column])[:400], rtol=1e-4, atol=1e-9
        )
