#include "engine/flights/lanes/timetable.hpp"

#include <algorithm>
#include <limits>

namespace firebreak::flights {
namespace {

constexpr std::uint32_t unused_term = std::numeric_limits<std::uint32_t>::max();
constexpr std::uint32_t after_shared_sums = std::numeric_limits<std::uint16_t>::max();

}  // namespace

void Timetable::draw_up(const LaneNetwork& network, const std::vector<bool>& gene_in_use) {
  ports_.clear();
  row_of_term_.clear();
  sums_.clear();
  order_.clear();
  for (std::uint32_t port = 0; port < network.ports.size(); ++port) {
    const bool in_use = gene_in_use[network.ports[port].gene];
    row_of_term_.push_back(in_use ? ports_.size() : unused_term);
    if (in_use) ports_.push_back(port);
  }
  depth_.assign(2 * ports_.size(), 0);

  for (std::size_t k = 0; k < network.shared.size(); ++k) {
    keep_terms_in_use(network.shared[k]);
    if (sum_.size() < 2) {
      row_of_term_.push_back(sum_.empty() ? unused_term : sum_.front());
      continue;
    }
    std::uint32_t depth = 0;
    for (const std::uint32_t row : sum_) depth = std::max(depth, depth_[row] + 1);
    row_of_term_.push_back(rows());
    add_sum(rows(), depth, 0);
    depth_.push_back(depth);
  }
  for (std::size_t i = 0; i < ports_.size(); ++i) {
    keep_terms_in_use(network.sources[ports_[i]]);
    if (!sum_.empty()) add_sum(ports_.size() + i, after_shared_sums, ports_[i] / LaneNetwork::region_size);
  }
  sort_into_runs();
}

void Timetable::keep_terms_in_use(std::span<const std::uint32_t> terms) {
  sum_.clear();
  for (const std::uint32_t term : terms) {
    if (row_of_term_[term] != unused_term) sum_.push_back(row_of_term_[term]);
  }
}

void Timetable::add_sum(std::uint32_t row, std::uint32_t depth, std::uint32_t region) {
  order_.emplace_back(std::uint64_t{depth} << 48 | std::uint64_t{region} << 32 | sum_.size(), sums_.size());
  sum_.insert(sum_.begin(), row);
  sums_.add(sum_);
}

void Timetable::sort_into_runs() {
  std::ranges::sort(order_);
  runs_.clear();
  operands_.clear();
  std::uint64_t kind_of_run = 0;
  for (const auto& [kind, index] : order_) {
    const auto sum = sums_[index];
    if (kind != kind_of_run) runs_.push_back({static_cast<std::uint32_t>(sum.size() - 1), 0});
    kind_of_run = kind;
    ++runs_.back().sums;
    operands_.insert(operands_.end(), sum.begin(), sum.end());
  }
}

}  // namespace firebreak::flights
