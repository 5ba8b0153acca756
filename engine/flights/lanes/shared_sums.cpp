#include "engine/flights/lanes/shared_sums.hpp"

#include <algorithm>
#include <queue>

namespace firebreak::flights {
namespace {

/// A shared sum costs a store and room in the cache, so it has to spare more loads than it makes.
constexpr std::uint32_t fewest_users = 3;
constexpr int least_loads_spared = 3;
/// Keeps start-up linear in the routes on dense networks; the largest savings come first.
constexpr std::size_t visits_per_term = 400;

/// Re-Pair (Larsson and Moffat 2000): the pair of terms that most sums hold becomes a new term, again and again.
/// Instead of a table of all pairs, each term keeps a bound on its best pair, and is recounted when that bound leads.
class PairFinder {
 public:
  PairFinder(SharedSums& result, std::size_t values) : result_(result), users_(values), together_(values) {
    for (std::uint32_t sum = 0; sum < result.sums.size(); ++sum) {
      for (const std::uint32_t term : result.sums[sum]) users_[term].push_back(sum);
      visits_left_ += static_cast<std::int64_t>(visits_per_term * result.sums[sum].size());
    }
  }

  void run() {
    std::priority_queue<std::pair<std::uint32_t, std::uint32_t>> bounds;
    for (std::uint32_t term = 0; term < users_.size(); ++term) bounds.emplace(users_[term].size(), term);
    while (!bounds.empty() && visits_left_ > 0) {
      const std::uint32_t term = bounds.top().second;
      bounds.pop();
      const auto [partner, users] = best_partner(term);
      if (users < fewest_users) continue;
      // Nearly the best pair will do, and spares most of the recounts.
      if (bounds.empty() || 3 * users >= 2 * bounds.top().first) bounds.emplace(users, merge(term, partner));
      bounds.emplace(std::min<std::size_t>(users, users_[term].size()), term);
    }
  }

 private:
  std::pair<std::uint32_t, std::uint32_t> best_partner(std::uint32_t term) {
    std::pair<std::uint32_t, std::uint32_t> best{term, 0};
    for (const std::uint32_t sum : users_[term]) {
      for (const std::uint32_t other : result_.sums[sum]) {
        if (++together_[other] > best.second && other != term) best = {other, together_[other]};
      }
    }
    for (const std::uint32_t sum : users_[term]) {
      for (const std::uint32_t other : result_.sums[sum]) together_[other] = 0;
      visits_left_ -= std::ssize(result_.sums[sum]);
    }
    return best;
  }

  std::uint32_t merge(std::uint32_t a, std::uint32_t b) {
    const auto pair = static_cast<std::uint32_t>(users_.size());
    Terms both;
    std::ranges::set_intersection(users_[a], users_[b], std::back_inserter(both));
    for (const std::uint32_t sum : both) {
      Terms& terms = result_.sums[sum];
      std::erase(terms, a);
      *std::ranges::find(terms, b) = pair;
    }
    for (const std::uint32_t term : {a, b}) {
      std::erase_if(users_[term], [&](std::uint32_t sum) { return std::ranges::binary_search(both, sum); });
    }
    result_.shared.push_back({a, b});
    users_.push_back(std::move(both));
    together_.push_back(0);
    return pair;
  }

  SharedSums& result_;
  std::vector<Terms> users_;  // For each term, the sums that hold it, in order.
  std::vector<std::uint32_t> together_;
  std::int64_t visits_left_ = 0;
};

/// Later pairs take most users from earlier ones. Those that no longer pay are written back into their users.
SharedSums drop_idle_pairs(const SharedSums& paired, std::size_t values) {
  std::vector<int> uses(values + paired.shared.size());
  for (const auto* list : {&paired.shared, &paired.sums}) {
    for (const Terms& terms : *list) {
      for (const std::uint32_t term : terms) ++uses[term];
    }
  }
  std::vector<Terms> replacement(paired.shared.size());
  const auto rewrite = [&](const Terms& terms) {
    Terms rewritten;
    for (const std::uint32_t term : terms) {
      if (term < values) {
        rewritten.push_back(term);
      } else {
        std::ranges::copy(replacement[term - values], std::back_inserter(rewritten));
      }
    }
    return rewritten;
  };
  SharedSums kept;
  for (std::size_t k = 0; k < paired.shared.size(); ++k) {
    replacement[k] = rewrite(paired.shared[k]);
    const auto length = std::ssize(replacement[k]);
    if (uses[values + k] * (length - 1) - length < least_loads_spared) continue;
    kept.shared.push_back(std::move(replacement[k]));
    replacement[k] = {static_cast<std::uint32_t>(values + kept.shared.size() - 1)};
  }
  for (const Terms& terms : paired.sums) kept.sums.push_back(rewrite(terms));
  return kept;
}

}  // namespace

SharedSums share_common_terms(std::vector<Terms> sums, std::size_t values) {
  SharedSums paired{.sums = std::move(sums)};
  PairFinder(paired, values).run();
  return drop_idle_pairs(paired, values);
}

}  // namespace firebreak::flights
