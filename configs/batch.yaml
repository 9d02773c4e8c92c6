# Programs times configurations: phasebound batch configs/batch.yaml --out results
inputs: [../examples/*.c, ../examples/*.koat, ../examples/*.ari, ../examples/*.fc, ../examples/*.ces, ../examples/project]
                      # files, folders or globs, from this folder
timeout: 10           # any option here holds for every configuration
memory: 2048          # megabytes for each job
configurations:
  plain: {cfr: none}
  refined: {cfr: auto}
