"""A reader for each sheet: cells in, frozen values out, and every fault reported."""
