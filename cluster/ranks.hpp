#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "cluster/batch.hpp"
#include "cluster/mpi.hpp"
#include "core/stopwatch.hpp"

namespace firebreak::cluster {

/// The processes of an MPI job. Rank 0 leads: it runs the search, has the files, and scores like the others. Each of
/// the others gets a lane group for each of its threads, and more when it has answered, so a slow one gets less.
class Ranks {
 public:
  using MakeProblem = std::function<std::shared_ptr<const Problem>(const Record&)>;

  /// Starts MPI, once in a process, and settles on the best instruction set that all ranks have.
  Ranks();
  /// On rank 0, lets the others go.
  ~Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;

  bool leads() const { return place_.rank == 0; }
  int size() const { return place_.ranks; }

  /// All that another rank does: it scores for rank 0 until that ends. An error here ends the whole job.
  void serve(const MakeProblem& make_problem);

  // For rank 0.
  /// Of all ranks together.
  std::size_t threads() const;
  /// Has the others make the problem of the batches to come.
  void share(const Record& description);
  /// Batch::score(), with their help.
  void score(Batch& batch, const std::function<bool()>& go_on);

 private:
  struct Helper {
    int rank = 0;
    std::size_t threads = 1;
    Batch::Range task;  ///< Empty when it is free.
    Stopwatch working;
    double last_task_seconds = 0;
  };

  void meet_helpers();
  void dispatch(Batch& batch);
  double seconds_to_next_look() const;
  bool any_busy() const;
  /// Waits for the answers that an interrupted batch left behind.
  void drain();

  mpi::Place place_;
  std::vector<Helper> helpers_;
};

}  // namespace firebreak::cluster
