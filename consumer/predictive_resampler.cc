#include "inputwire/resampler.h"

namespace inputwire {
namespace {

class PredictiveResampler final : public Resampler {
 public:
  Duration latency() const override { return Duration::zero(); }
  void Observe(const MotionBatch& /*motion*/) override {}
  std::optional<Timestamp> Resample(const ResampleRequest& /*request*/,
                                    std::span<Pointer> /*pointers*/) override {
    return std::nullopt;
  }
};

}  // namespace

std::unique_ptr<Resampler> MakePredictiveResampler() {
  return std::make_unique<PredictiveResampler>();
}

}  // namespace inputwire
