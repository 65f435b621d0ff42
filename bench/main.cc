#include <benchmark/benchmark.h>
#include <sched.h>
#include <sys/resource.h>

#include <ctime>

#include "bench/path.h"
#include "bench/row.h"

namespace inputwire::bench {

benchmark::internal::Benchmark* AddRow(const std::string& name, RowBody body) {
  struct Row final : benchmark::internal::Benchmark {
    Row(const std::string& title, RowBody run) : Benchmark(title.c_str()), body(std::move(run)) {}
    void Run(benchmark::State& state) override { body(state); }
    RowBody body;
  };
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the registry owns it.
  return benchmark::internal::RegisterBenchmarkInternal(new Row(name, std::move(body)));
}

void PinToCore(int which) {
  // As they were before anything was pinned.
  static const std::vector<int> cores = [] {
    cpu_set_t allowed;
    sched_getaffinity(0, sizeof allowed, &allowed);
    std::vector<int> list;
    for (int core = 0; core < CPU_SETSIZE; ++core) {
      if (CPU_ISSET(core, &allowed)) list.push_back(core);
    }
    return list;
  }();
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(cores[static_cast<std::size_t>(which) % cores.size()], &one);
  sched_setaffinity(0, sizeof one, &one);
}

Duration CpuTimeOf(pid_t pid) {
  clockid_t clock{};
  timespec time{};
  clock_getcpuclockid(pid, &clock);
  clock_gettime(clock, &time);
  return std::chrono::seconds(time.tv_sec) + Duration(time.tv_nsec);
}

void Path::StartClient(const std::function<void()>& body, const std::vector<int>& keep) {
  client_ = std::make_unique<test::ChildProcess>(
      [&] {
        PinToCore(1);
        body();
        return 0;
      },
      keep);
}

}  // namespace inputwire::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);

  inputwire::bench::PinToCore(0);
  inputwire::bench::RegisterFastMouseRows();
  inputwire::bench::RegisterDrawingRows();
  inputwire::bench::RegisterTwoProcessRows();
  inputwire::bench::RegisterScalingRows();
  inputwire::bench::RegisterPartRows();
  inputwire::bench::RegisterTickRows();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  return 0;
}
