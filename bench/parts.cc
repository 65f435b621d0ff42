// The codec and the resamplers, alone.

#include <benchmark/benchmark.h>

#include "bench/path.h"
#include "bench/row.h"
#include "inputwire/resampler.h"
#include "transport/wire/message.h"

namespace inputwire::bench {
namespace {

MotionEvent Fingers(std::int64_t count) {
  MotionEvent event;
  for (std::int64_t id = 0; id < count; ++id) {
    event.pointers.push_back(
        {static_cast<PointerId>(id), Tool::kFinger, 1, 2, {{Axis::kPressure, 1}}});
  }
  return event;
}

void Encode(benchmark::State& state) {
  const MotionEvent event = Fingers(state.range(0));
  internal::MessageBuffer buffer;
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(internal::Validate(event));
    benchmark::DoNotOptimize(internal::Encode(event, {}, buffer.data()));
  }
}

void Decode(benchmark::State& state) {
  internal::MessageBuffer buffer;
  const std::size_t size = internal::Encode(Fingers(state.range(0)), {}, buffer.data());
  internal::wire::Header header{};
  internal::InputMessage message;
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(
        internal::Decode({buffer.data(), size}, internal::Side::kClient, header, message));
  }
}

// One new sample and one estimate.
void Resample(benchmark::State& state, const ResamplerFactory& make) {
  const std::unique_ptr<Resampler> resampler = make();
  MotionEvent event = Fingers(1);
  event.action = MotionAction::kDown;
  MotionBatch batch(event);
  resampler->Observe(batch);
  event.action = MotionAction::kMove;
  unsigned step = 0;
  for ([[maybe_unused]] auto iteration : state) {
    event.time += std::chrono::milliseconds(8);
    event.pointers[0].x = static_cast<float>(++step % 1000);
    batch.Assign(event);
    resampler->Observe(batch);
    benchmark::DoNotOptimize(
        resampler->Resample({event.time + std::chrono::milliseconds(3), true}, batch.pointers));
  }
}

}  // namespace

void RegisterPartRows() {
  Register("Encode", Encode)->Arg(1)->Arg(10);
  Register("Decode", Decode)->Arg(1)->Arg(10);
  Register("Resample/none", Resample, ResamplerFactory(MakeNullResampler));
  Register("Resample/linear", Resample, ResamplerFactory(MakeLinearResampler));
  Register("Resample/predictive", Resample, ResamplerFactory(MakePredictiveResampler));
}

}  // namespace inputwire::bench
