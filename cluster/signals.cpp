#include "cluster/signals.hpp"

#include "core/interrupt.hpp"

namespace firebreak::cluster {
namespace {

void request_interrupt(int /*signal*/) { interrupt_requested = true; }

bool is_ignored(int signal) {
  struct sigaction now {};
  sigaction(signal, nullptr, &now);
  return now.sa_handler == SIG_IGN;
}

}  // namespace

SignalGuard::SignalGuard() {
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) handle(signal, request_interrupt);
  if (!is_ignored(SIGHUP)) handle(SIGHUP, request_interrupt);  // Under nohup the work goes on.
  // A file-size limit, or a log that nobody reads any more, then fails one write and not the whole process.
  for (const int signal : {SIGXFSZ, SIGPIPE}) handle(signal, SIG_IGN);
}

SignalGuard::~SignalGuard() {
  for (const auto& [signal, action] : replaced_) sigaction(signal, &action, nullptr);
  interrupt_requested = false;
}

void SignalGuard::handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  struct sigaction before {};
  sigaction(signal, &action, &before);
  replaced_.emplace_back(signal, before);
}

}  // namespace firebreak::cluster
