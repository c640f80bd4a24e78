title: Stored
seeds: 1
baseline: {traffic: day.csv, sectors: halves.geojson, groups: groups.csv, capacities: tight.csv, opening: auto, regulate: fpfs}
variants:
  priced: {cost-instruction: 50}
