"""Many runs, compared with each other or with references."""
