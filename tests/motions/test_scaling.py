"""Expected values are closed forms, on spectra that are powers of the period."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from seismo.codes.editions import Measure
from seismo.errors import CaseError
from seismo.motions import measures, scaling
from seismo.motions.record import Motion, Pair
from seismo.motions.scaling import PERIODS
from seismo.motions.selection import check_filters, select
from seismo.motions.selection_spec import SelectionSpec

RANGE = 0.25, 4.0  # its logarithmic middle is 1 s


def target(periods):
    return 0.6 / periods


def shaped(x, y, tilt=0.0):
    """A pair whose spectra are x and y times the target, times T^tilt."""
    return np.outer([x, y], target(PERIODS) * PERIODS**tilt)


def test_pga_and_sa_t1_bring_the_geometric_mean_to_the_target():
    assert scaling.to_pga(np.array([[-0.1, 0.4], [0.3, 0.3]]), 0.6) == pytest.approx([3, 2])
    assert scaling.to_ordinate(np.array([[0.1, 0.4]]), target, 2.0) == pytest.approx([1.5])


@given(low=st.floats(0.01, 1), stretch=st.floats(1, 20), tilt=st.floats(-1, 1))
def test_a_fit_meets_the_target_at_the_logarithmic_middle_of_the_range(low, stretch, tilt):
    factors, misfits = scaling.fit_and_misfit(np.array([shaped(2, 8, tilt)]), target, (low, low * stretch))
    assert factors == pytest.approx([(low * stretch**0.5) ** -tilt / 4])
    assert misfits == pytest.approx([abs(tilt) * np.log(stretch) / 12**0.5], abs=0.005)


def test_a_pairs_factor_does_not_depend_on_the_rest_of_its_set():
    spectra = np.random.default_rng(0).uniform(0.1, 1, (9, 2, PERIODS.size))
    assert scaling.fit(spectra, target, RANGE)[4] == scaling.fit(spectra[4:5], target, RANGE)[0]


@pytest.mark.parametrize(
    ("measure", "least"),
    [(Measure.PER_DIRECTION, 0.375), (Measure.SRSS, np.hypot(0.75, 4 / 3) / 2), (Measure.MAXIMUM_DIRECTION, 0.55)],
)
def test_an_envelope_raises_the_set_until_it_touches_the_bound(measure, least):
    # Fitted, each pair is 0.75 and 4 / 3 of the target times sqrt(T), which is a half at 0.25 s.
    spectra = np.array([shaped(0.75 * size, size / 0.75, 0.5) for size in (1, 5)])
    rotd100 = spectra[:, 0] / 0.75 * 1.1
    factors = scaling.envelope(spectra, target, RANGE, 0.9, measure, rotd100)
    assert factors == pytest.approx(np.array([1, 0.2]) * 0.9 / least)
    assert 0.9 <= scaling.ratio_range(spectra, factors, target, RANGE, measure, rotd100)[0] < 0.9 + 1e-9


def test_an_envelope_never_lowers_a_fit():
    assert scaling.envelope(np.array([shaped(2, 2)]), target, RANGE, 1.0, Measure.SRSS) == pytest.approx([0.5])


def test_each_direction_has_its_own_mean():
    spectra = np.array([shaped(1, 2), shaped(3, 5)])
    found = scaling.ratio_range(spectra, np.array([1, 0.5]), target, RANGE, Measure.PER_DIRECTION)
    assert found == pytest.approx((1.25, 2.25))


def test_a_pairs_spectra_are_those_of_its_components(elcentro):
    pairs = [Pair("a", Motion("x", 0.02, 3 * elcentro), Motion("y", 0.02, 4 * elcentro))]
    spectra = measures.pair_spectra(pairs)
    assert measures.pair_ordinates(pairs, 0.0)[0] == pytest.approx([3 * 0.31882, 4 * 0.31882])
    assert measures.pair_ordinates(pairs, PERIODS[400]) == pytest.approx(spectra[:, :, 400])
    assert measures.pair_rotd100(pairs) == pytest.approx(spectra[:, 0] * 5 / 3, rel=1e-4)


def test_a_range_beyond_the_spectra_is_cut_with_a_warning():
    assert scaling.clip_range(0.1, 4) == ((0.1, 4), ())
    kept, (warning,) = scaling.clip_range(0.004, 30)
    assert kept == (0.01, 20) and "instead of 0.004 to 30 s" in warning
    with pytest.raises(CaseError, match="cannot be scaled over 25 to 30 s"):
        scaling.clip_range(25, 30)


def test_no_motion_and_no_target_are_refused():
    with pytest.raises(CaseError, match="Record 2 of the set"):
        scaling.fit(np.array([shaped(1, 1), shaped(1, 0)]), target, RANGE)
    with pytest.raises(CaseError, match="target spectrum that is zero"):
        scaling.to_pga(np.ones((1, 2)), 0.0)


# The misfit grows with the tilt, and the factor is 1 / size.
POOL = (
    (0.4, 1.0, {"event": "A", "magnitude": 6.0, "distance": 10.0, "vs30": 200.0}),
    (0.1, 0.1, {"event": "B", "magnitude": 7.0, "distance": 20.0, "vs30": 300.0}),
    (-0.3, 1.0, {"event": "C", "magnitude": 7.5, "distance": 30.0}),
    (0.2, 2.0, {"event": "B", "magnitude": 7.0, "distance": 40.0, "vs30": 500.0}),
)
STILL = Motion("", 0.01, np.zeros(2))
PAIRS = [Pair(f"pair{i}", STILL, STILL, metadata) for i, (_, _, metadata) in enumerate(POOL)]


def chosen(**keys):
    spectra = np.array([shaped(size, size, tilt) for tilt, size, _ in POOL])
    return select(PAIRS, spectra, SelectionSpec.model_validate({"count": 2, **keys}), target, RANGE)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, (1, 3)),
        ({"count": 3}, (1, 2, 3)),
        ({"max_per_event": 1}, (1, 2)),
        ({"scale_factor": {"max": 4}}, (2, 3)),
        ({"scale_factor": {"max": 4}, "max_per_event": 1}, (2, 3)),
        ({"magnitude": [6, 7], "distance": {"max": 20}}, (0, 1)),
        ({"vs30": {"max": 400}}, (0, 1)),
    ],
)
def test_selection_takes_the_best_shapes_that_the_limits_allow(keys, expected):
    assert chosen(**keys) == expected


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"count": 5}, "the record set has 4"),
        ({"magnitude": {"min": 7.2}}, "magnitude allows 1, of a set that spans 6 to 7.5"),
        ({"count": 4, "max_per_event": 1}, "max_per_event allows 3"),
        ({"scale_factor": [3, 20]}, "need factors from 0.5 to 10"),
    ],
)
def test_a_shortage_names_the_limit_that_caused_it(keys, message):
    with pytest.raises(CaseError, match=message):
        chosen(**keys)


def test_a_pair_left_out_for_want_of_metadata_is_named():
    (warning,) = check_filters(PAIRS, SelectionSpec.model_validate({"count": 1, "vs30": [0, 900]}))
    assert "vs30 is not known: pair2" in warning


@pytest.mark.parametrize("limits", [[7, 6], 7, {}, [1, 2, 3], [True, 7]])
def test_limits_that_are_no_range_are_refused(limits):
    with pytest.raises(ValidationError):
        SelectionSpec.model_validate({"count": 1, "magnitude": limits})
