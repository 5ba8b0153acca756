#pragma once

#include "ga/search.hpp"

namespace firebreak::ga {

/// Searches with a gene for each of the space's blocks, and then hands its population to a search of single genes.
/// That finds a good basin far sooner than a climb among thousands of genes does.
class CoarseFirst final : public Search {
 public:
  /// Whether the space has blocks that are worth a search of their own, and nothing better to start from.
  static bool suits(const Space& space);

  /// `fine` is a new search of the `space`.
  CoarseFirst(std::unique_ptr<Search> fine, const Space& space);
  /// Takes up the coarse search of a saved one that is_unfinished().
  void restore(const Record& record);
  static bool is_unfinished(const Record& record) { return record.has("coarse_generations_left"); }

  std::vector<Bits> ask(const History& history) const override;
  void tell(std::span<const Bits> genomes, const Matrix& scores) override;
  std::vector<Bits> population() const override;
  Matrix population_scores() const override;
  const Settings& settings() const override { return fine_->settings(); }
  Record save() const override;

 private:
  std::vector<std::size_t> block_of_;
  Space coarse_space_;
  std::unique_ptr<Search> fine_;
  std::unique_ptr<Search> coarse_;
  std::int64_t generations_left_;
};

}  // namespace firebreak::ga
