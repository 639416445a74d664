"""Draws, composes and packs all that the demo shows and plays, except the ray-traced picture.

The output is the same on every host: floating point is used only for the operations that IEEE 754 rounds
exactly (+, -, *, / and square roots), never for the C library's sines or powers.
"""
