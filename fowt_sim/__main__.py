"""`python -m fowt_sim` is the `fowt-sim` command."""

from fowt_sim.cli.main import main

if __name__ == "__main__":
    main()
