#pragma once

#include <unordered_map>

#include "ga/batch.hpp"
#include "ga/individual.hpp"

namespace firebreak::ga {

/// A generation's scores by genome.
using Results = std::unordered_map<Bits, const Individual*, BitsHash>;
Results index_results(const Population& scored);

/// A hill climber that works in batches. It probes single flips, the most promising first, and then leaps by making
/// the best k of them at once, for a ladder of k.
class Climber {
 public:
  /// It maximises the sum of a score's measures times these `weights`; by default, the fitness.
  explicit Climber(const Individual& start, std::vector<double> weights = {1});
  Climber(const Record& record, std::size_t genes);
  Record save() const;

  const Bits& position() const { return position_; }
  double height() const { return height_; }
  /// How many genomes it has left to try from here. With none it is on a peak.
  std::size_t untried() const;
  /// How many it has tried since it last rose.
  std::size_t failures() const { return failures_; }

  /// Goes on from `start`, with what it has learnt of the genes as a first guess.
  void move_to(const Individual& start, const Space& space);

  /// Offers at most `count` genomes.
  void propose(Batch& batch, std::size_t count, const Space& space, Stream stream) const;
  /// Takes their scores. The other arguments are those of propose().
  void learn(const Results& results, std::size_t count, const Space& space, Stream stream);

 private:
  struct Trial {
    Bits genome;
    std::optional<std::size_t> gene;  ///< The one that it probes, unless it is a leap.
  };

  double height_of(const Individual& individual) const;
  std::vector<Trial> trials(std::size_t count, const Space& space, Stream& stream) const;
  std::vector<std::size_t> promising_genes(std::size_t count, const Space& space, Stream& stream) const;

  std::vector<double> weights_;
  Bits position_;
  double height_;
  std::size_t failures_ = 0;
  std::vector<double> gains_;   ///< Of flipping each gene, when it was last probed.
  std::vector<double> drifts_;  ///< How far the climber has moved since then, in importance; 1 if it never was.
  std::vector<Bits> leaps_;     ///< To try next.
};

}  // namespace firebreak::ga
