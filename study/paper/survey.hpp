#pragma once

#include <map>

#include "engine/network/ranking.hpp"
#include "io/sheet.hpp"
#include "study/answer.hpp"
#include "study/paper/blocks.hpp"

namespace firebreak::flights {

struct SurveySettings {
  int trials = 100;  ///< Of percolation.
  BlockSearch blocks;
};

/// The giant component as airports are removed in one order.
struct Percolation {
  std::optional<network::Ranking> ranking;  ///< None is random removal.
  std::vector<double> curve;                ///< See network::percolation_curve().

  std::string name() const { return ranking ? network::name_of(*ranking) : "random"; }
  std::string title() const { return ranking ? network::title_of(*ranking) : "random"; }
  /// The least share of airports whose removal leaves at most `share` of them all in the giant component.
  double removed_for(double share) const;
};

/// The shape of a world's flight network: what `firebreak network` finds.
struct Survey {
  /// `world` must outlive it.
  Survey(const World& surveyed, const SurveySettings& chosen);

  /// The most important first.
  Sheet airport_sheet(network::Ranking order) const;
  Sheet degree_sheet() const;
  /// A row for each per cent of the airports removed.
  Sheet percolation_sheet() const;
  Sheet robustness_sheet() const;
  Sheet block_sheet() const;

  /// The text lists only the `top` airports.
  Answer answer(network::Ranking order, std::size_t top) const;
  std::string page(network::Ranking order) const;

  const World& world;
  SurveySettings settings;
  std::map<network::Ranking, std::vector<double>> importance;
  std::vector<std::size_t> component_sizes;  ///< The largest first.
  network::Clustering clustering;
  network::PathLengths paths;
  std::vector<Percolation> percolation;  ///< Random removal first.
  Grouping blocks;
  Matrix block_routes;  ///< From each block to each.
  double description_length = 0;
  double one_block_length = 0;  ///< For comparison.
};

}  // namespace firebreak::flights
