# Refinement by your own properties alone, as in example 3.1 of the paper:
#   phasebound refine examples/phases1.koat --config configs/properties.yaml
to: koat
cfr: before         # refine every loop, whether or not it needs it
invariants: none
split-phases: false
properties: [user]
user-properties:
  head: [x > 0, y < z, y >= z]
