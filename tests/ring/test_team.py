"""The team keeps the quicker number of threads. The times here are made up, not measured."""

import pytest
from ring_cases import small

from propellers.ring.box import Box
from propellers.ring.engines.fast.team import Team


def seconds_for(team, n_calls, seconds_by_threads):
    total = 0.0
    for _ in range(n_calls):
        total += seconds_by_threads[team.threads]
        team.note(seconds_by_threads[team.threads], work=1)
    return total


@pytest.mark.parametrize("alone", [0.004, 1.0])
def test_it_follows_a_machine_that_gets_busy_and_then_idle(alone):
    team, idle, busy = Team(4), {1: alone, 4: alone / 3}, {1: alone, 4: alone * 10}
    for machine in idle, busy, idle:
        assert seconds_for(team, 50_000, machine) < 1.1 * 50_000 * min(machine.values())


@pytest.mark.parametrize("self_gravity", [False, True])
def test_a_change_of_the_number_of_threads_changes_no_bit(self_gravity):
    alone, changing = (Box(small(self_gravity=self_gravity), threads) for threads in (1, 3))
    for threads in 3, 1, 3, 1:
        changing.engine.team.threads = threads
        for box in alone, changing:
            box.advance_to(box.step + 48)
    assert changing.engine.bodies.tobytes() == alone.engine.bodies.tobytes()
