title: Delay
days: [day.csv, next.csv]
focus: [atfm_delay_min]
baseline: {sectors: halves.geojson, groups: groups.csv, capacities: tight.csv, opening: auto, regulate: fpfs}
variants:
  priced: {cost-instruction: 50, manoeuvres: [turn, level]}
capacity: {metric: atfm_delay_min, limit: 200, from: 1, to: 2, step: 1, precision: 1}
