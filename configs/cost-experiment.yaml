# The paper's cost experiment: no refinement, against one refinement with each of its seven sets of properties.
#   phasebound batch configs/cost-experiment.yaml --inputs FOLDER --out results
# As in the paper, the solver has only linear ranking functions, and phases are not split.
inputs: [../examples]
timeout: 10
ranking: llrf
split-phases: false
cfr: before
configurations:
  none: {cfr: none}
  P1: {properties: [c]}
  P2: {properties: [h]}
  P3: {properties: [c, h]}
  P4: {properties: [c, cv, h, hv]}
  P5: {properties: [dh]}
  P6: {properties: [dh, c]}
  P7: {properties: [dh, h]}
