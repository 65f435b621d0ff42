#include "inputwire/resampler.h"

namespace inputwire {
namespace {

class NullResampler final : public Resampler {
 public:
  Duration latency() const override { return Duration::zero(); }
  void Observe(const MotionBatch& /*motion*/) override {}
  std::optional<Timestamp> Resample(const ResampleRequest& /*request*/,
                                    std::span<Pointer> /*pointers*/) override {
    return std::nullopt;
  }
};

}  // namespace

std::unique_ptr<Resampler> MakeNullResampler() { return std::make_unique<NullResampler>(); }

}  // namespace inputwire
