#pragma once

#include <span>
#include <vector>

#include "core/bits.hpp"

namespace firebreak::flights {

/// An order of `genomes` in which each run of `lanes` has as much `work_spared` as possible among the genes that are
/// set in all of them. The kernel skips an airport that every lane has closed.
std::vector<std::size_t> arrange_by_shared_closures(std::span<const Bits> genomes, std::span<const double> work_spared,
                                                    std::size_t lanes);

}  // namespace firebreak::flights
