"""Generator torque and blade pitch."""
