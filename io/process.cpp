#include "io/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "core/error.hpp"

namespace firebreak {

ProcessResult run_process(std::vector<std::string> words) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw Error("cannot run {}: {}", words.front(), std::strerror(errno));
  const auto [reading, writing] = ends;

  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_adddup2(&streams, writing, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&streams, writing, STDERR_FILENO);
  pid_t child = 0;
  const int failure = ::posix_spawnp(&child, arguments.front(), &streams, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  ::close(writing);

  ProcessResult result;
  std::array<char, 4096> block{};
  for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
    count = ::read(reading, block.data(), block.size());
    result.output.append(block.data(), std::max<ssize_t>(count, 0));
  }
  ::close(reading);
  if (failure != 0) throw Error("cannot run {}: {}; is it installed?", words.front(), std::strerror(failure));
  int ending = 0;
  while (::waitpid(child, &ending, 0) < 0) {
    if (errno != EINTR) throw Error("lost track of {}: {}", words.front(), std::strerror(errno));
  }
  result.status = WIFEXITED(ending) ? WEXITSTATUS(ending) : 128 + WTERMSIG(ending);
  return result;
}

}  // namespace firebreak
