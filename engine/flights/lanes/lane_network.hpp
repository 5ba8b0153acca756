#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/world/world.hpp"

namespace firebreak::flights {

/// Lists of numbers, stored end to end.
class Lists {
 public:
  std::size_t size() const { return starts_.size() - 1; }
  std::size_t items() const { return items_.size(); }
  std::span<const std::uint32_t> operator[](std::size_t i) const {
    return {items_.data() + starts_[i], items_.data() + starts_[i + 1]};
  }
  void add(std::span<const std::uint32_t> list) {
    items_.insert(items_.end(), list.begin(), list.end());
    starts_.push_back(items_.size());
  }

 private:
  std::vector<std::size_t> starts_{0};
  std::vector<std::uint32_t> items_;
};

/// A world laid out for the kernel, whatever the scenario. Airports are renumbered as "ports", in the kernel's order.
struct LaneNetwork {
  struct Port {
    std::uint32_t airport;  ///< Its position in the world.
    std::uint32_t gene;     ///< Ports of one gene close together.
    float pagerank;
    float departure_weight;
    float fly_share;
  };

  /// `gene_of` has an entry below `gene_count` for each airport.
  LaneNetwork(const World& world, std::span<const std::uint32_t> gene_of, std::size_t gene_count);

  std::size_t genes;
  std::vector<Port> ports;
  Lists destinations;  ///< Of each port.
  /// Who flies to each port. Term (number of ports + k) stands for all of `shared[k]`.
  Lists sources;
  Lists shared;
  std::vector<std::uint32_t> shared_depth;  ///< How many shared sums each waits for, one after another.
};

}  // namespace firebreak::flights
