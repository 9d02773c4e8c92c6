# One run: phasebound analyze examples/phases1.koat --config configs/run.yaml
# Each key is an option of the same name, and a flag beats it.
timeout: 10         # seconds; the best answer found by then is printed
format: text        # or json, or termcomp
explain: true       # show each loop's visit bound and ranking function
cfr: auto           # refine only where that may help
properties: [dh, c] # the heuristics that choose the properties of a loop head
