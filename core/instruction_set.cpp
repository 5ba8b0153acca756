#include "core/instruction_set.hpp"

#include <hwy/targets.h>

#include "core/text.hpp"

namespace firebreak {
namespace {

/// Highway's targets as found at the start, before any is switched off.
const std::vector<std::int64_t>& usable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

std::size_t chosen_target = 0;

/// Highway's name, except where processor makers use another.
std::string target_name(std::int64_t target) { return target == HWY_AVX3 ? "AVX-512" : hwy::TargetName(target); }

}  // namespace

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const std::int64_t target : usable_targets()) names.push_back(target_name(target));
  return names;
}

std::string instruction_set() { return target_name(usable_targets()[chosen_target]); }

void use_instruction_set(const std::string& name) {
  chosen_target = choose("instruction set for this processor", name, instruction_sets());
  hwy::DisableTargets(~usable_targets()[chosen_target]);
}

}  // namespace firebreak
