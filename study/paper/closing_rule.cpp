#include "study/paper/closing_rule.hpp"

#include <cmath>

#include "core/error.hpp"
#include "core/statistics.hpp"
#include "core/text.hpp"

namespace firebreak::flights {

void ClosingRule::check() const {
  if (threshold) require_between("threshold", *threshold, 0, 1);
  if (top_share && !(*top_share >= 0 && *top_share <= 1)) {
    throw InputError("the top share is {}; give a share of the airports, such as 0.05 or 5%", *top_share);
  }
}

std::string ClosingRule::describe() const {
  std::vector<std::string> parts;
  if (close_all) parts.emplace_back("every airport");
  if (top_share) {
    parts.push_back(fmt::format("the top {:.4g} % of airports by {}", 100 * *top_share, network::title_of(ranking)));
  }
  if (threshold) parts.push_back(fmt::format("each airport once over {:g} of its people are infectious", *threshold));
  return parts.empty() ? "nothing" : join(parts, ", and ");
}

Closures rule_closures(const ClosingRule& rule, const World& world, const Scenario& scenario) {
  return rule_closures(
      rule, rule.top_share ? network::importance(world, rule.ranking) : std::vector<double>(world.airports.size()),
      scenario);
}

Closures rule_closures(const ClosingRule& rule, std::span<const double> importance, const Scenario& scenario) {
  rule.check();
  Closures closures{std::vector<Closure>(importance.size())};
  if (rule.threshold) closures.threshold = *rule.threshold;
  const double share = rule.close_all ? 1 : rule.top_share.value_or(0);
  std::vector<std::size_t> top = descending_order(importance);
  // As many as lie above the quantile 1 - share, which is how the paper's program counts.
  if (share < 1) top.resize(std::lround(std::ceil(share * (static_cast<double>(top.size()) - 1) - 1e-9)));
  for (const std::size_t airport : top) closures.airports[airport].from = scenario.close_day;
  return closures;
}

}  // namespace firebreak::flights
