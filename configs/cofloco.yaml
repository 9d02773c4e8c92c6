# Refine here, and let CoFloCo solve: phasebound analyze FILE --config configs/cofloco.yaml
solver: cofloco
solver-path: cofloco                      # a name on PATH, or a path from this folder
solver-arguments: [-competition, -i, "{}"] # {} is the exported file
timeout: 60
