"""Recorded pulses give the recorded signals, with no SUMO running."""

import pytest
from support.recordings import CASES, replay


@pytest.mark.parametrize("name", CASES)
def test_the_same_pulses_give_the_same_signals(name, tmp_path):
    states, recorded = replay(name, tmp_path)
    assert states == recorded and len(states) > 25
