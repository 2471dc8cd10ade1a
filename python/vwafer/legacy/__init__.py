"""Runs scripts that were written for the real chips: `python -m vwafer.legacy SCRIPT.py [ARGUMENTS]`."""
