#include "io/download.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/files.hpp"
#include "io/process.hpp"

namespace firebreak {

std::string sha256_of(const std::filesystem::path& file) {
  constexpr std::size_t digits = 64;
  const ProcessResult sum = run_process({"sha256sum", std::filesystem::absolute(file).string()});
  if (sum.status != 0 || sum.output.size() <= digits) throw Error("{}", trim(sum.output));
  // A backslash comes first if the file's name needed escapes.
  return sum.output.substr(sum.output.starts_with('\\') ? 1 : 0, digits);
}

void download(const std::string& address, const std::string& sha256, int patience_seconds,
              const std::filesystem::path& file) {
  const std::filesystem::path draft = temporary_beside(file);
  const std::string patience = std::to_string(patience_seconds);
  try {
    const ProcessResult curl = run_process({"curl", "--silent", "--show-error", "--fail", "--location", "--globoff",
                                            "--connect-timeout", patience, "--speed-time", patience, "--speed-limit",
                                            "1000", "--max-filesize", "100M", "--output", draft, "--url", address});
    if (curl.status != 0) throw Error("cannot download {}: {}", address, trim(curl.output));
    if (sha256_of(draft) != sha256) throw Error("what came from {} has the wrong SHA-256 checksum", address);
    std::filesystem::rename(draft, file);
  } catch (const std::exception&) {
    std::error_code ignored;
    std::filesystem::remove(draft, ignored);
    throw;
  }
}

}  // namespace firebreak
