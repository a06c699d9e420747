"""Cuts that lift the linear relaxation. Each holds for every plan within the delay limit."""
