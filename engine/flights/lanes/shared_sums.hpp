#pragma once

#include <cstdint>
#include <vector>

namespace firebreak::flights {

using Terms = std::vector<std::uint32_t>;

/// Many sums over the same values, with what they have in common added up only once.
/// A term below the number of values is that value; term (number of values + k) is `shared[k]`.
struct SharedSums {
  std::vector<Terms> shared;  ///< Each refers only to earlier ones.
  std::vector<Terms> sums;
};

/// Rewrites `sums`, each a set of distinct terms below `values`, to need fewer additions.
SharedSums share_common_terms(std::vector<Terms> sums, std::size_t values);

}  // namespace firebreak::flights
