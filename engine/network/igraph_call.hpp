#pragma once

// For the sources that call igraph; no other header may include this one.

#include <mutex>
#include <span>
#include <vector>

#include <igraph.h>

#include "engine/network/graph.hpp"

namespace firebreak::network {

/// Every use of igraph lies within the life of one of these, made first. Debian builds igraph without thread safety
/// (its generator, error handler and clean-up stack are global), so a call holds a lock. They do not nest.
class IgraphCall {
 public:
  /// igraph draws its random numbers from `stream`.
  explicit IgraphCall(Stream stream = Stream(0));
  ~IgraphCall();
  IgraphCall(const IgraphCall&) = delete;
  IgraphCall& operator=(const IgraphCall&) = delete;

  /// Throws Error, with igraph's reason, unless `status` is success.
  static void check(igraph_error_t status);

 private:
  std::scoped_lock<std::mutex> lock_;
  Stream stream_;
  igraph_rng_t old_generator_;
  igraph_error_handler_t* old_error_handler_;
  igraph_warning_handler_t* old_warning_handler_;
};

/// Owns an igraph object, and converts to the pointer that igraph's functions take.
template <class Object, void (*destroy)(Object*)>
class IgraphOwner {
 public:
  /// `create` is an igraph constructor, such as igraph_vector_init; the `arguments` follow its first.
  template <class Create, class... Arguments>
  explicit IgraphOwner(Create create, Arguments&&... arguments) {
    IgraphCall::check(create(&object_, arguments...));
  }
  ~IgraphOwner() { destroy(&object_); }
  IgraphOwner(const IgraphOwner&) = delete;
  IgraphOwner& operator=(const IgraphOwner&) = delete;

  operator Object*() { return &object_; }
  operator const Object*() const { return &object_; }

 private:
  Object object_{};
};

using IgraphGraph = IgraphOwner<igraph_t, igraph_destroy>;
using IgraphReals = IgraphOwner<igraph_vector_t, igraph_vector_destroy>;
using IgraphIntegers = IgraphOwner<igraph_vector_int_t, igraph_vector_int_destroy>;

IgraphGraph to_igraph(const Graph& graph);
IgraphReals igraph_reals(std::span<const double> values = {});
IgraphIntegers igraph_integers(std::span<const std::uint32_t> values = {});

Graph from_igraph(const IgraphGraph& graph);
std::vector<double> from_igraph(const IgraphReals& values);
std::vector<std::uint32_t> from_igraph(const IgraphIntegers& values);

}  // namespace firebreak::network
