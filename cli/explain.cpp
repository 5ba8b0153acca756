#include "cli/command.hpp"
#include "io/files.hpp"
#include "study/flights/explanation.hpp"
#include "study/run.hpp"

namespace firebreak::cli {
namespace {

class Explain : public Command {
 public:
  void declare(Options& options) override {
    options.operand("RUN.h5", run_, "a run of 'firebreak optimise'");
    options.add("rows", "N", rows_, "how many to print, the most telling first (default: 25)");
    options.add("csv", "FILE", csv_, "also write the whole table");
  }

  Answer run() override {
    if (csv_) require_writable(*csv_);
    const SavedRun saved = read_run(run_);
    const flights::FlightStudy study(saved.study);
    const flights::Winner best = study.winner(saved.findings);
    const flights::Explanation explanation = flights::explain(study, saved.findings, best.plan);
    if (csv_) write_file(*csv_, explanation.groups.to_csv());
    return flights::explanation_answer(study, best, explanation, rows_);
  }

 private:
  std::filesystem::path run_;
  std::uint64_t rows_ = 25;
  std::optional<std::filesystem::path> csv_;
};

const Registered<Explain> explain_command("explain",
                                          "Say which of a run's closures are essential and which hardly matter",
                                          {"firebreak explain run.h5"});

}  // namespace
}  // namespace firebreak::cli
