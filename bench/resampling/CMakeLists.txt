# Only scripts/resampling needs these.

inputwire_program(inputwire_fit_predictor
  SOURCES
    fit_predictor.cc rehearsal.cc strokes.cc variations.cc
    ${PROJECT_SOURCE_DIR}/consumer/resampling/forecast.cc
    ${PROJECT_SOURCE_DIR}/consumer/resampling/trail.cc
  LIBRARIES inputwire::devices)
# Sums may be reordered, so that they can be vectorised.
target_compile_options(inputwire_fit_predictor PRIVATE
  -O3 -fassociative-math -fno-signed-zeros -fno-trapping-math -fno-math-errno)

inputwire_program(inputwire_score_velocity
  SOURCES score_velocity.cc strokes.cc
  LIBRARIES inputwire::consumer inputwire::devices)

foreach(target inputwire_fit_predictor inputwire_score_velocity)
  inputwire_unity(${target})
  set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
endforeach()
