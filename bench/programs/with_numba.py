"""The flight model as loops that Numba compiles for this processor, in double precision."""

from typing import Callable, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from model import (CLOSE_DAY, INCUBATION_RATE, OUTBOUND_RATE, RECOVERY_RATE, RETURN_PERIOD, RETURN_RATE, TRANSMISSION,
                   WANING_RATE, Flags, Floats, Program, World)

Function = TypeVar("Function", bound=Callable[..., object])
Four = tuple[float, float, float, float]
Unsigned = NDArray[np.uint32]  # Numba checks signed indices for counting from the end.

# The open routes by destination: where each destination's start, their sources and their shares of the travellers;
# then the share that leaves each airport.
Routes = tuple[Unsigned, Unsigned, Floats, Floats]


def compiled(function: Function) -> Function:
    return cast(Function, numba.njit(function, fastmath=True, error_model="numpy"))


@compiled
def slope(s: float, e: float, i: float, r: float, contact: float) -> Four:
    infected = contact * s * i
    return (WANING_RATE * r - infected, infected - INCUBATION_RATE * e, INCUBATION_RATE * e - RECOVERY_RATE * i,
            RECOVERY_RATE * i - WANING_RATE * r)


@compiled
def spread_disease(susceptible: Floats, exposed: Floats, infectious: Floats, recovered: Floats, visitors: Floats,
                   visitor_share: Floats, beta: float) -> None:
    """A compartment an array, so that the loop vectorises."""
    for j in range(len(visitors)):
        s, e, i, r = susceptible[j], exposed[j], infectious[j], recovered[j]
        per_person = 1 / (s + e + i + r)
        contact = beta * per_person
        a = slope(s, e, i, r, contact)
        b = slope(s + a[0] / 2, e + a[1] / 2, i + a[2] / 2, r + a[3] / 2, contact)
        c = slope(s + b[0] / 2, e + b[1] / 2, i + b[2] / 2, r + b[3] / 2, contact)
        d = slope(s + c[0], e + c[1], i + c[2], r + c[3], contact)
        susceptible[j] = s + (a[0] + 2 * (b[0] + c[0]) + d[0]) / 6
        exposed[j] = e + (a[1] + 2 * (b[1] + c[1]) + d[1]) / 6
        infectious[j] = i + (a[2] + 2 * (b[2] + c[2]) + d[2]) / 6
        recovered[j] = r + (a[3] + 2 * (b[3] + c[3]) + d[3]) / 6
        visitor_share[j] = visitors[j] * per_person


@compiled
def travel(routes: Routes, sent: Floats, people: Floats, visitors: Floats, outbound: bool) -> None:
    """`sent` has a row an airport, so that a route reads one cache line."""
    starts, sources, shares, leaving = routes
    for j in range(len(visitors)):
        own = -leaving[j]
        s, e, i, r = own * sent[j, 0], own * sent[j, 1], own * sent[j, 2], own * sent[j, 3]
        for k in range(starts[j], starts[j + 1]):
            source, share = sources[k], shares[k]
            s += share * sent[source, 0]
            e += share * sent[source, 1]
            i += share * sent[source, 2]
            r += share * sent[source, 3]
        people[0, j] += s
        people[1, j] += e
        people[2, j] += i
        people[3, j] += r
        if outbound:
            visitors[j] += max(s, 0) + max(e, 0) + max(r, 0)
        else:
            visitors[j] += min(s, 0) + min(e, 0) + min(i, 0) + min(r, 0)


@compiled
def simulate(start: Floats, fly_share: Floats, before: Routes, after: Routes) -> tuple[float, float]:
    size = len(fly_share)
    people = start.copy()
    visitors, visitor_share = np.zeros(size), np.zeros(size)
    setting_out, going_home = np.zeros((size, 4)), np.zeros((size, 4))
    peak_infectious = peak_recovered = 0.0
    for day in range(len(TRANSMISSION)):
        spread_disease(people[0], people[1], people[2], people[3], visitors, visitor_share, TRANSMISSION[day])
        returning = day % RETURN_PERIOD == 0
        for j in range(size):
            for c in (0, 1, 3):
                setting_out[j, c] = OUTBOUND_RATE * fly_share[j] * (1 - visitor_share[j]) * people[c, j]
            if returning:
                for c in range(4):
                    going_home[j, c] = RETURN_RATE * visitor_share[j] * people[c, j]
        routes = before if day < CLOSE_DAY else after
        travel(routes, setting_out, people, visitors, True)
        if returning:
            travel(routes, going_home, people, visitors, False)
        peak_infectious = max(peak_infectious, people[2].sum())
        peak_recovered = max(peak_recovered, people[3].sum())
    return peak_infectious, peak_recovered


def open_routes(world: World, is_open: Flags) -> Routes:
    sources, destinations, shares = world.open_routes(is_open)
    starts = np.searchsorted(destinations, np.arange(len(is_open) + 1))
    leaving = np.bincount(sources, shares, len(is_open)).astype(np.float64)
    return starts.astype(np.uint32), sources.astype(np.uint32), shares, leaving


def loops(world: World) -> Program:
    before = open_routes(world, np.ones(len(world.pagerank), dtype=bool))
    return lambda is_open: simulate(world.start, world.fly_share, before, open_routes(world, is_open))
