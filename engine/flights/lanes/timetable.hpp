#pragma once

#include <cstdint>
#include <vector>

#include "engine/flights/lanes/lane_network.hpp"

namespace firebreak::flights {

/// A day's travel among the ports that one batch of plans ever has open, as a list of additions on a table of flows.
/// The table has a row for what each such port sends, then one for what each is offered, then the shared sums.
///
/// Leaving a port out only leaves out zeros, and the other terms keep their order. So a plan's sums are the same, bit
/// for bit, whichever plans are beside it.
class Timetable {
 public:
  /// Sums of equal length, none of which needs another: a loop that the processor predicts and overlaps.
  struct Run {
    std::uint32_t terms;
    std::uint32_t sums;
  };

  /// Reuses its memory from batch to batch.
  void draw_up(const LaneNetwork& network, const std::vector<bool>& gene_in_use);

  /// The ports in use, in order.
  const std::vector<std::uint32_t>& ports() const { return ports_; }
  std::size_t rows() const { return depth_.size(); }
  const std::vector<Run>& runs() const { return runs_; }
  /// For each sum of each run: the row to write, then the rows to add.
  const std::vector<std::uint32_t>& operands() const { return operands_; }

 private:
  void keep_terms_in_use(std::span<const std::uint32_t> terms);
  void add_sum(std::uint32_t row, std::uint32_t depth, std::uint32_t region);
  void sort_into_runs();

  std::vector<std::uint32_t> ports_;
  std::vector<Run> runs_;
  std::vector<std::uint32_t> operands_;

  std::vector<std::uint32_t> row_of_term_;
  std::vector<std::uint32_t> depth_;  // For each row: how many sums it waits for, one after another.
  std::vector<std::uint32_t> sum_;    // The one being put together.
  Lists sums_;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> order_;
};

}  // namespace firebreak::flights
