#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

namespace inputwire::bench {

using RowBody = std::function<void(benchmark::State&)>;

benchmark::internal::Benchmark* AddRow(const std::string& name, RowBody body);

// A row that calls `run` with its state and then `arguments`.
template <typename Run, typename... Arguments>
benchmark::internal::Benchmark* Register(const std::string& name, Run run,
                                         const Arguments&... arguments) {
  return AddRow(name, [=](benchmark::State& state) { run(state, arguments...); });
}

void RegisterFastMouseRows();
void RegisterDrawingRows();
void RegisterTwoProcessRows();
void RegisterScalingRows();
void RegisterPartRows();
void RegisterTickRows();

}  // namespace inputwire::bench
