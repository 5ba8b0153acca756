"""The flight model in whole-array operations, with the routes as a dense NumPy or a sparse SciPy matrix."""

from typing import Callable

import numpy as np
import scipy.sparse

import model
from model import Flags, Floats, Program, World

# Takes rows of those who would set out from each airport, and gives rows of arrivals less departures.
Travel = Callable[[Floats], Floats]


def slope(people: Floats, contact: Floats) -> Floats:
    s, e, i, r = people
    infected, ill = contact * s * i, model.INCUBATION_RATE * e
    recovered, waned = model.RECOVERY_RATE * i, model.WANING_RATE * r
    return np.array([waned - infected, infected - ill, ill - recovered, recovered - waned])


def simulate(world: World, before: Travel, after: Travel) -> tuple[float, float]:
    people = world.start.copy()
    visitors = np.zeros(people.shape[1])
    setting_out = model.OUTBOUND_RATE * world.fly_share
    flying = [0, 1, 3]
    peaks = np.zeros(2)
    for day, beta in enumerate(model.TRANSMISSION):
        per_person = 1 / people.sum(axis=0)
        contact = beta * per_person
        k1 = slope(people, contact)
        k2 = slope(people + 0.5 * k1, contact)
        k3 = slope(people + 0.5 * k2, contact)
        k4 = slope(people + k3, contact)
        people += (k1 + k4 + 2 * (k2 + k3)) * (1 / 6)

        visitor_share = visitors * per_person
        travellers = setting_out * (1 - visitor_share) * people[flying]
        returning = day % model.RETURN_PERIOD == 0
        if returning:  # One product for both kinds of travel reads the matrix once.
            travellers = np.concatenate([travellers, model.RETURN_RATE * visitor_share * people])
        net = (before if day < model.CLOSE_DAY else after)(travellers)
        people[flying] += net[:3]
        visitors += np.maximum(net[:3], 0).sum(axis=0)
        if returning:
            people += net[3:]
            visitors += np.minimum(net[3:], 0).sum(axis=0)
        peaks = np.maximum(peaks, people[2:].sum(axis=1))
    return float(peaks[0]), float(peaks[1])


def flow_matrix(world: World, is_open: Flags) -> scipy.sparse.csr_matrix:
    """At (to, from), the share of those setting out who take that route; on the diagonal, less all who leave."""
    sources, destinations, shares = world.open_routes(is_open)
    size = len(is_open)
    arriving = scipy.sparse.csr_matrix((shares, (destinations, sources)), shape=(size, size))
    return arriving - scipy.sparse.diags(np.bincount(sources, shares, size))


def program(world: World, travel: Callable[[Flags], Travel]) -> Program:
    before = travel(np.ones(len(world.pagerank), dtype=bool))
    return lambda is_open: simulate(world, before, travel(is_open))


def dense(world: World) -> Program:
    """The paper's method: a number for every pair of airports, multiplied by BLAS."""
    def travel(is_open: Flags) -> Travel:
        matrix: Floats = flow_matrix(world, is_open).toarray()
        return lambda travellers: travellers @ matrix.T

    return program(world, travel)


def sparse(world: World) -> Program:
    def travel(is_open: Flags) -> Travel:
        matrix = flow_matrix(world, is_open)
        return lambda travellers: np.ascontiguousarray((matrix @ travellers.T).T)

    return program(world, travel)
