# Every model on, in class B turbulence at 18 m/s and the irregular sea.
format: 1
base: oc4_turbulent_11_4
site: {wind: {speed: 18}}
