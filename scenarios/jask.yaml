# One hour of the OC4 system at the Jask site. The rotor is controlled, because there is wind.
format: 1
turbine: oc4_semi
site: jask
duration: 3600                      # seconds stored, from time 0
transient: 300                      # seconds simulated before time 0
time_step: auto                     # 0.1 s, or 0.05 s with a flexible turbine or dynamic lines
