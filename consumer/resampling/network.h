#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

namespace inputwire::internal {

template <std::size_t kInputs, std::size_t kOutputs>
struct Layer {
  using Inputs = std::array<float, kInputs>;
  using Outputs = std::array<float, kOutputs>;

  Outputs Apply(const Inputs& inputs) const {
    // Left to themselves, compilers keep the sums in memory, which takes several times as long.
    using Four [[gnu::vector_size(4 * sizeof(float))]] = float;
    Four sums[kOutputs / 4];
    static_assert(sizeof sums == sizeof bias);
    std::memcpy(sums, bias.data(), sizeof sums);
    for (std::size_t in = 0; in < kInputs; ++in) {
#pragma GCC unroll 8
      for (std::size_t out = 0; out < kOutputs; out += 4) {
        Four some;
        std::memcpy(&some, &weights[in * kOutputs + out], sizeof some);
        sums[out / 4] += inputs[in] * some;
      }
    }
    Outputs outputs;
    std::memcpy(outputs.data(), sums, sizeof sums);
    return outputs;
  }

  Outputs Rectified(const Inputs& inputs) const {
    Outputs sums = Apply(inputs);
    for (float& sum : sums) sum = std::max(sum, 0.F);
    return sums;
  }

  Outputs bias;
  std::array<float, kInputs * kOutputs> weights;
};

// A perceptron with two hidden layers.
template <std::size_t kInputs, std::size_t kFirst, std::size_t kSecond, std::size_t kOutputs>
struct Network {
  std::array<float, kOutputs> Apply(const std::array<float, kInputs>& inputs) const {
    return last.Apply(second.Rectified(first.Rectified(inputs)));
  }

  Layer<kInputs, kFirst> first;
  Layer<kFirst, kSecond> second;
  Layer<kSecond, kOutputs> last;
};

}  // namespace inputwire::internal
