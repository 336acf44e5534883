# The OC4 system released from 6 m of heave in still water.
format: 1
turbine: oc4_semi
site: oc4
initial: {heave: 6}
duration: 200
