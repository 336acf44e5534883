"""Spectra, RAOs and decays: dataset in, dataset out."""
