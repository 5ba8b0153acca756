#pragma once

#include <string>
#include <vector>

namespace firebreak {

/// The SIMD instruction sets that are both compiled in and run by this processor, the best first.
std::vector<std::string> instruction_sets();

/// The one that the kernels use: the best, unless another was chosen.
std::string instruction_set();

/// Makes the kernels use `name`. Call it before a model is made, and not while one runs.
void use_instruction_set(const std::string& name);

}  // namespace firebreak
