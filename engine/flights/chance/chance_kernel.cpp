#include "engine/flights/chance/chance_kernel.hpp"

#include <algorithm>

#include "core/bits.hpp"
#include "core/flush_denormals.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/flights/chance/chance_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "engine/flights/chance/binomial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace firebreak::flights::HWY_NAMESPACE {
namespace chance {
namespace {

enum Compartment { S, E, I, R };
constexpr std::size_t block = ChanceNetwork::block;
constexpr hn::ScalableTag<double> doubles;
using Doubles = hn::Vec<decltype(doubles)>;

HWY_INLINE Doubles each(double value) { return hn::Set(doubles, value); }
HWY_INLINE Doubles load(const double& first) { return hn::LoadU(doubles, &first); }
HWY_INLINE void store(Doubles values, double& first) { hn::StoreU(values, doubles, &first); }

/// A float for each port of a block. Draws are made in floats, and short loops over a block overlap in the processor.
struct Block {
  HWY_ALIGN float values[block];

  HWY_INLINE Floats get(std::size_t k) const { return hn::Load(floats, values + k); }
  HWY_INLINE void set(std::size_t k, Floats x) { hn::Store(x, floats, values + k); }
  HWY_INLINE Doubles get_wide(std::size_t k) const { return hn::PromoteTo(doubles, hn::Load(Half(), values + k)); }
  HWY_INLINE void set_wide(std::size_t k, Doubles x) { hn::Store(hn::DemoteTo(Half(), x), Half(), values + k); }

 private:
  using Half = hn::Rebind<float, hn::ScalableTag<double>>;
};

/// Two uniform draws for each port of the block that starts at `first`.
HWY_INLINE void draw_uniforms(std::uint64_t key, std::size_t first, std::uint32_t pair, Block& a, Block& b) {
  const hn::ScalableTag<std::uint32_t> words;
  for (std::size_t k = 0; k < block; k += hn::Lanes(words)) {
    const auto drawn = random_words(key, hn::Iota(words, first + k), hn::Set(words, pair));
    a.set(k, to_uniform(drawn.first));
    b.set(k, to_uniform(drawn.second));
  }
}

/// A number for each compartment: its people, or the flow out of it and into the next.
struct Four {
  Doubles s, e, i, r;

  HWY_INLINE Doubles sum() const { return (s + e) + (i + r); }
  /// This + `factor` × `other`.
  HWY_INLINE Four plus(double factor, const Four& other) const {
    const Doubles f = each(factor);
    return {s + f * other.s, e + f * other.e, i + f * other.i, r + f * other.r};
  }
};

HWY_INLINE Four load_people(const ChancePorts& ports, std::size_t port) {
  const auto& x = ports.people;
  return {load(x[S][port]), load(x[E][port]), load(x[I][port]), load(x[R][port])};
}

/// The flows of one classical Runge-Kutta step, at `rates` per step; that of the susceptible is per infectious person.
HWY_INLINE Four mean_flows(const Four& start, const Four& rates) {
  const auto flows = [&](const Four& x) HWY_ATTR {
    return Four{rates.s * x.s * x.i, rates.e * x.e, rates.i * x.i, rates.r * x.r};
  };
  const auto change = [](const Four& f) HWY_ATTR { return Four{f.r - f.s, f.s - f.e, f.e - f.i, f.i - f.r}; };
  const Four k1 = flows(start);
  const Four k2 = flows(start.plus(0.5, change(k1)));
  const Four k3 = flows(start.plus(0.5, change(k2)));
  const Four k4 = flows(start.plus(1, change(k3)));
  const Four sum = k1.plus(1, k4).plus(2, k2.plus(1, k3));
  const Doubles sixth = each(1.0 / 6);
  return {sixth * sum.s, sixth * sum.e, sixth * sum.i, sixth * sum.r};
}

/// Moves a binomial count of a block's people from one compartment to the next, and adds it to any `tally`.
HWY_INLINE void move_on(const Block& chance, const Block& u, double* from, double* to, double* tally) {
  Block count, z;
  for (std::size_t k = 0; k < block; k += hn::Lanes(doubles)) count.set_wide(k, load(from[k]));
  for (std::size_t k = 0; k < block; k += hn::Lanes(floats)) z.set(k, to_normal(u.get(k)));
  for (std::size_t k = 0; k < block; k += hn::Lanes(floats)) {
    count.set(k, binomial(count.get(k), chance.get(k), u.get(k), z.get(k)));
  }
  for (std::size_t k = 0; k < block; k += hn::Lanes(doubles)) {
    const Doubles moved = hn::Min(count.get_wide(k), load(from[k]));
    store(load(from[k]) - moved, from[k]);
    store(load(to[k]) + moved, to[k]);
    if (tally != nullptr) store(load(tally[k]) + moved, tally[k]);
  }
}

// Each compartment is drawn from together with its newcomers, as one person can pass through several in a step.
void step(ChancePorts& ports, const Scenario& scenario, int day, double length, std::uint64_t key) {
  const Doubles if_open = each(length * scenario.transmission(day));
  const Doubles if_closed = each(length * scenario.transmission(day, false));
  Four rates{if_open, each(length * scenario.incubation_rate), each(length * scenario.recovery_rate),
             each(length * scenario.waning_rate)};
  auto& people = ports.people;
  ports.with_few_infected.clear();
  for (std::size_t first = 0; first < ports.network.ports(); first += block) {
    Block u[4], chance[3];
    draw_uniforms(key, first, 0, u[S], u[E]);
    draw_uniforms(key, first, 1, u[I], u[R]);
    bool any_crowd = false;
    for (std::size_t k = 0, port = first; k < block; k += hn::Lanes(doubles), port += hn::Lanes(doubles)) {
      const Four x = load_people(ports, port);
      rates.s = hn::IfThenElse(load(ports.open[port]) > each(0), if_open, if_closed) / hn::Max(x.sum(), each(1));
      const Four flow = mean_flows(x, rates);
      const auto crowd = x.e + x.i > each(few_infected);
      const auto set_chance = [&](Compartment c, Doubles pool, Doubles mean) HWY_ATTR {
        mean = hn::Min(hn::Max(mean, each(0)), pool);
        chance[c].set_wide(k, hn::IfThenElseZero(crowd, mean / hn::Max(pool, each(1e-300))));
        return mean;
      };
      const Doubles waning = hn::Min(hn::Max(flow.r, each(0)), x.r);
      set_chance(I, x.i + set_chance(E, x.e + set_chance(S, x.s + waning, flow.s), flow.e), flow.i);
      const Doubles waned = hn::Min(hn::Floor(waning + u[R].get_wide(k)), x.r);
      store(x.r - waned, people[R][port]);
      store(x.s + waned, people[S][port]);
      any_crowd |= !hn::AllFalse(doubles, crowd);
      if (hn::AllFalse(doubles, hn::AndNot(crowd, x.e + x.i > each(0)))) continue;
      for (std::size_t p = port; p < port + hn::Lanes(doubles); ++p) {
        const double infected = people[E][p] + people[I][p];
        if (infected > 0 && infected <= few_infected) ports.with_few_infected.push_back(p);
      }
    }
    for (int c = S; any_crowd && c < R; ++c) {
      move_on(chance[c], u[c], &people[c][first], &people[c + 1][first], c == S ? &ports.infections[first] : nullptr);
    }
  }
}

HWY_INLINE Four load_parties(const ChancePorts::Party& first) {
  Four x;
  hn::LoadInterleaved4(doubles, reinterpret_cast<const double*>(&first), x.s, x.e, x.i, x.r);
  return x;
}

/// The chance that each of the `pool`, which this fills, flies. Those who go `home` have not just set out.
template <bool home>
HWY_INLINE Four flying_chances(const ChancePorts& ports, const Scenario& scenario, std::size_t port, Four& pool) {
  const Doubles one = each(1);
  pool = load_people(ports, port);
  const Doubles visiting = load(ports.visitors[port]) / hn::Max(pool.sum(), one);
  const Doubles flying = load(ports.routes.flying[port]);
  const Doubles out = each(scenario.outbound_rate) * load(ports.network.fly_share[port]) * (one - visiting) * flying;
  if constexpr (!home) return {out, out, scenario.infectious_fly ? out : each(0), out};
  pool = pool.plus(-1, load_parties(ports.outbound.leaving[port]));
  const Doubles back = hn::Min(each(scenario.return_rate) * visiting * flying, one);
  const Doubles of_rest = hn::Min(back / hn::Max(one - out, each(1e-300)), one);
  return {of_rest, of_rest, scenario.infectious_fly ? of_rest : back, of_rest};
}

/// Fills `leaving` with the mean numbers of travellers; for the infected, where that is small, with a binomial count.
template <bool home>
void take_off(ChancePorts& ports, const Scenario& scenario, std::uint64_t key, ChancePorts::Party* leaving) {
  for (std::size_t first = 0; first < ports.network.ports(); first += block) {
    Block u[2], count[2], chance[2];
    double mean[4][block];
    draw_uniforms(key, first, 0, u[0], u[1]);
    for (std::size_t k = 0; k < block; k += hn::Lanes(doubles)) {
      Four pool;
      const Four p = flying_chances<home>(ports, scenario, first + k, pool);
      const auto expect = [&](Compartment c, Doubles people, Doubles share) HWY_ATTR {
        const auto drawn = people * share < each(c == E || c == I ? small_mean : 0);
        store(hn::IfThenZeroElse(drawn, people * share), mean[c][k]);
        if (c != E && c != I) return;
        count[c - E].set_wide(k, hn::IfThenElseZero(drawn, people));
        chance[c - E].set_wide(k, share);
      };
      expect(S, pool.s, p.s);
      expect(E, pool.e, p.e);
      expect(I, pool.i, p.i);
      expect(R, pool.r, p.r);
    }
    for (std::size_t c = 0; c < 2; ++c) {
      for (std::size_t k = 0; k < block; k += hn::Lanes(floats)) {
        count[c].set(k, binomial(count[c].get(k), chance[c].get(k), u[c].get(k), all(0)));
      }
    }
    for (std::size_t k = 0; k < block; k += hn::Lanes(doubles)) {
      hn::StoreInterleaved4(load(mean[S][k]), load(mean[E][k]) + count[0].get_wide(k),
                            load(mean[I][k]) + count[1].get_wide(k), load(mean[R][k]), doubles,
                            reinterpret_cast<double*>(leaving + first + k));
    }
  }
}

/// In [0, 1): draw number `index` of the SplitMix64 sequence that starts at `key`.
HWY_INLINE double quick_uniform(std::uint64_t key, std::uint64_t index) {
  return static_cast<double>(static_cast<std::int64_t>(scramble(key + index * 0x9e3779b97f4a7c15U) >> 11)) * 0x1p-53;
}

/// Sends those `leaving` down the open routes, by systematic sampling: they stand evenly spaced along the routes'
/// shares, from a random offset, so each route gets its mean rounded up or down. That also makes `leaving` whole.
/// Here the lanes hold the four compartments.
void fly(const RouteChoice& routes, std::uint64_t key, ChancePorts::Journeys& journeys) {
  const hn::CappedTag<double, 4> d;
  const double* const shares_so_far = routes.shares_so_far.data();
  const std::uint32_t* const destinations = routes.destinations.data();
  ChancePorts::Party* const arriving = journeys.arriving.data();
  std::ranges::fill(journeys.arriving, ChancePorts::Party{});
  constexpr ChancePorts::Party most_alone{{0, few_travellers, few_travellers, 0}};
  for (std::size_t k = 0; k < routes.sources.size(); ++k) {
    const std::size_t first = routes.starts[k];
    const std::size_t end = routes.starts[k + 1];
    double* const leaving = journeys.leaving[routes.sources[k]].of;
    std::uint64_t draw = routes.sources[k] * static_cast<std::uint64_t>(1 + 2 * few_travellers);
    const auto offset = hn::Set(d, quick_uniform(key, draw++));
    // With one traveller or one route, choosing one by one would come to the same.
    const auto fewest_alone = hn::Set(d, end - first > 1 ? 2 : few_travellers + 1);
    bool any_alone = false;
    for (std::size_t c = 0; c < 4; c += hn::Lanes(d)) {
      const auto party = hn::Load(d, leaving + c);
      const auto alone = hn::And(party >= fewest_alone, party <= hn::Load(d, most_alone.of + c));
      const auto travellers = hn::IfThenZeroElse(alone, party);
      const auto most = hn::Ceil(travellers);
      auto seated = hn::Zero(d);
      for (std::size_t route = first; route < end; ++route) {
        const auto so_far = hn::Min(hn::Floor(travellers * hn::Set(d, shares_so_far[route]) + offset), most);
        double* const there = arriving[destinations[route]].of + c;
        hn::Store(hn::Load(d, there) + (so_far - seated), d, there);
        seated = so_far;
      }
      hn::Store(hn::IfThenElse(alone, party, seated), d, leaving + c);
      any_alone |= !hn::AllFalse(d, alone);
    }
    for (int c = E; any_alone && c <= I; ++c) {
      for (double left = leaving[c]; left > 0 && leaving[c] >= 2 && leaving[c] <= few_travellers; --left) {
        // std::upper_bound without the branches, which a random draw would defeat.
        const double u = quick_uniform(key, draw++);
        std::size_t route = first;
        for (std::size_t n = end - first; n > 1; n -= n / 2) route += shares_so_far[route + n / 2 - 1] <= u ? n / 2 : 0;
        ++arriving[destinations[route]].of[c];
      }
    }
  }
}

std::array<double, 4> land(ChancePorts& ports, bool returning) {
  const Doubles zero = each(0);
  Four total{zero, zero, zero, zero};
  for (std::size_t port = 0; port < ports.network.ports(); port += hn::Lanes(doubles)) {
    const auto net = [&](const ChancePorts::Journeys& journeys) HWY_ATTR {
      return load_parties(journeys.arriving[port]).plus(-1, load_parties(journeys.leaving[port]));
    };
    const Four out = net(ports.outbound);
    Four x = load_people(ports, port).plus(1, out);
    Doubles visitors = load(ports.visitors[port]);
    visitors += Four{hn::Max(out.s, zero), hn::Max(out.e, zero), hn::Max(out.i, zero), hn::Max(out.r, zero)}.sum();
    if (returning) {
      const Four back = net(ports.returning);
      x = x.plus(1, back);
      visitors +=
          Four{hn::Min(back.s, zero), hn::Min(back.e, zero), hn::Min(back.i, zero), hn::Min(back.r, zero)}.sum();
    }
    // The means keep to these bounds by themselves, but a draw need not.
    store(hn::Min(hn::Max(visitors, zero), x.sum()), ports.visitors[port]);
    store(x.s, ports.people[S][port]);
    store(x.e, ports.people[E][port]);
    store(x.i, ports.people[I][port]);
    store(x.r, ports.people[R][port]);
    total = total.plus(1, x);
  }
  // Sums of whole numbers are exact, so the number of lanes cannot change them.
  const auto sum = [](Doubles lanes) HWY_ATTR { return hn::GetLane(hn::SumOfLanes(doubles, lanes)); };
  return {sum(total.s), sum(total.e), sum(total.i), sum(total.r)};
}

std::array<double, 4> travel(ChancePorts& ports, const Scenario& scenario, int day, Stream& stream) {
  take_off<false>(ports, scenario, stream.next(), ports.outbound.leaving.data());
  fly(ports.routes, stream.next(), ports.outbound);
  if (scenario.visitors_return(day)) {
    take_off<true>(ports, scenario, stream.next(), ports.returning.leaving.data());
    fly(ports.routes, stream.next(), ports.returning);
  }
  return land(ports, scenario.visitors_return(day));
}

}  // namespace
}  // namespace chance

using chance::step;
using chance::travel;

}  // namespace firebreak::flights::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace firebreak::flights {

HWY_EXPORT(step);
HWY_EXPORT(travel);

ChancePorts::ChancePorts(const ChanceNetwork& ports)
    : network(ports), visitors(ports.ports()), infections(ports.ports()), open(ports.ports(), 1) {
  people = {ports.population, visitors, visitors, visitors};
  routes.update(ports, open);
  outbound = returning = {std::vector<Party>(ports.ports()), std::vector<Party>(ports.ports())};
}

void step_disease(ChancePorts& ports, const Scenario& scenario, int day, double length, Stream stream) {
  const FlushDenormals flush;
  HWY_DYNAMIC_DISPATCH(step)(ports, scenario, day, length, stream.next());
}

std::array<double, 4> fly_travellers(ChancePorts& ports, const Scenario& scenario, int day, Stream stream) {
  const FlushDenormals flush;
  return HWY_DYNAMIC_DISPATCH(travel)(ports, scenario, day, stream);
}

}  // namespace firebreak::flights
#endif
