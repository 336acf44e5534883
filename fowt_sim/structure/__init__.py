"""Mass, ballast and rigid-body inertia."""
