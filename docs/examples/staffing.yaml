# atmsim study --example staffing
format-version: 1
title: A position short next summer, with 8% more traffic. What do we do?
seeds: 5
focus: [cost_eur, atfm_delay_min, capped_flights, rerouted_flights]

# With your own centre, drop this line and give the baseline sectors, groups and capacities.
invent-sectors: 6

# Next summer, if nothing is done: five positions for six sectors, and flights queue.
baseline:
  growth: 0.135 # 8% over today, which is an eighth of the built-in day
  sector-capacity: 48
  opening: auto
  positions: 5
  regulate: fpfs
  no-resolve: true # flows are planned before any conflict is resolved

variants:
  caps and reroutes: {regulate: least-cost} # a best case, fitted to each day
  a sixth position: {positions: 6}
  today: {growth: 0.125, positions: 6}
