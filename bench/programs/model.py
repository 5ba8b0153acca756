"""The world and the scenario that the Python programs share, and what a program must do."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Flags = NDArray[np.bool_]

# Takes whether each airport stays open, and gives the worldwide peaks of the infectious and of the recovered.
Program = Callable[[Flags], tuple[float, float]]

# The `decay` preset, in which the infectious fly home but not out.
BETA = 3.0
DECAY = 5.0
INCUBATION_RATE = 1 / 7
RECOVERY_RATE = 1 / 25
WANING_RATE = 1 / 730
EXPOSED_SHARE = 1e-5
OUTBOUND_RATE = 0.1
RETURN_RATE = 1.0
RETURN_PERIOD = 5
CLOSE_DAY = 3
DAYS = 200
TRANSMISSION: Floats = BETA * np.exp(-DECAY * np.arange(1, DAYS + 1) / 365)


@dataclass(frozen=True)
class World:
    countries: list[str]
    country_of: Indices
    fly_share: Floats
    pagerank: Floats
    start: Floats  # The susceptible, exposed, infectious and recovered: a row each.
    sources: Indices  # Of the routes, which are sorted by destination.
    destinations: Indices
    departure_weight: Floats  # 1 / (departures × the PageRank of their destinations).

    def open_airports(self, closed_countries: Flags) -> Flags:
        return ~closed_countries[self.country_of]

    def open_routes(self, is_open: Flags) -> tuple[Indices, Indices, Floats]:
        """Their sources and destinations, and the share of a source's travellers that each takes."""
        kept = is_open[self.sources] & is_open[self.destinations]
        sources, destinations = self.sources[kept], self.destinations[kept]
        return sources, destinations, self.departure_weight[sources] * self.pagerank[destinations]


def read_rows(file: Path) -> list[dict[str, str]]:
    with file.open(newline="", encoding="utf-8-sig") as text:
        return list(csv.DictReader(text))


def read_world(folder: Path, origin: str) -> World:
    """Reads a folder as `firebreak world build` or `world synth` writes it."""
    airports = read_rows(folder / "airports.csv")
    place = {airport["code"]: i for i, airport in enumerate(airports)}
    routes = sorted((place[route["to"]], place[route["from"]]) for route in read_rows(folder / "routes.csv"))
    destinations, sources = np.array(routes, dtype=np.int32).T.copy()
    population, fly_share, pagerank = (np.array([float(airport[name]) for airport in airports])
                                       for name in ("population", "fly_share", "pagerank"))
    countries, country_of = np.unique([airport["country"] for airport in airports], return_inverse=True)

    start = np.zeros((4, len(airports)))
    start[1, place[origin]] = EXPOSED_SHARE * population[place[origin]]
    start[0] = population - start[1]
    spread = np.bincount(sources, minlength=len(airports)) * np.bincount(sources, pagerank[destinations], len(airports))
    weight = np.divide(1, spread, out=np.zeros(len(airports)), where=spread > 0)
    return World(countries.tolist(), country_of.astype(np.int32), fly_share, pagerank, start, sources, destinations,
                 weight)
