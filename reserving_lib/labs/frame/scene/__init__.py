"""A figure as plain data for the browser to draw, read off Matplotlib's artists without drawing.

Positions are fractions of their panel, and sizes are CSS pixels. web/types.d.ts gives the shapes.
"""
